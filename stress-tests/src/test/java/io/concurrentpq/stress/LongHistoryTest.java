package io.concurrentpq.stress;

import static org.junit.jupiter.api.Assertions.assertThrows;

import io.concurrentpq.contract.Rounds;
import java.util.List;
import java.util.function.BiConsumer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class LongHistoryTest {
  private static final int CALLS = Rounds.of(25_000, 60_000);

  @ParameterizedTest
  @EnumSource
  void nothingIsLostDoubledOrPassedOver(Subject subject) {
    for (int round = 0; round < Rounds.of(1); round++) {
      for (int threads : new int[] {2, 8, 64}) {
        new RecordedRun(Subject.create(subject)).check(threads, CALLS, 60);
        new RecordedRun(Subject.create(subject)).check(threads, CALLS, 10_000);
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
