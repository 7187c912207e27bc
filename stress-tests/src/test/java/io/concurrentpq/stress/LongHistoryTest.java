package io.concurrentpq.stress;

import static org.junit.jupiter.api.Assertions.assertThrows;

import io.concurrentpq.ConcurrentPQ;
import io.concurrentpq.bgpq.BatchedHeap;
import io.concurrentpq.bgpq.Insertion;
import io.concurrentpq.bgpq.LongBatchedHeap;
import java.util.List;
import java.util.function.BiConsumer;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

class LongHistoryTest {
  private static final int CALLS = 60_000;

  static Stream<Arguments> queues() {
    return Stream.of(
        queue("bgpq", BatchedHeap::create),
        queue(
            "bgpq, tiny nodes",
            () -> BatchedHeap.builder().nodeCapacity(2).insertion(Insertion.TOP_DOWN).build()),
        queue(
            "bgpq, bottom-up",
            () -> BatchedHeap.builder().nodeCapacity(2).insertion(Insertion.BOTTOM_UP).build()),
        queue(
            "bgpq, long values",
            () -> new LongValues(LongBatchedHeap.builder().nodeCapacity(4).build())));
  }

  private static Arguments queue(String name, Supplier<ConcurrentPQ<Long>> factory) {
    return Arguments.argumentSet(name, factory);
  }

  @ParameterizedTest
  @MethodSource("queues")
  void nothingIsLostDoubledOrPassedOver(Supplier<ConcurrentPQ<Long>> factory) {
    for (int round = 0; round < Effort.FACTOR; round++) {
      for (int threads : new int[] {2, 8, 64}) {
        new RecordedRun(factory.get()).check(threads, CALLS, 60);
        new RecordedRun(factory.get()).check(threads, CALLS, 10_000);
      }
    }
  }

  @Test
  void theCheckSeesAnEntryThatWasPassedOver() {
    List<History.Stay> stay = List.of(new History.Stay(5, 2, 9));
    BiConsumer<History.Look, Boolean> check =
        (look, ordered) -> History.assertNothingPassedOver(stay, List.of(look), 10, ordered);
    assertThrows(AssertionError.class, () -> check.accept(new History.Look(6L, 3, 8), true));
    assertThrows(AssertionError.class, () -> check.accept(new History.Look(null, 3, 8), false));
    check.accept(new History.Look(6L, 3, 8), false);
    check.accept(new History.Look(6L, 1, 8), true);
    check.accept(new History.Look(6L, 3, 10), true);
  }
}
