package io.concurrentpq.partition;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNull;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.concurrentpq.Entry;
import io.concurrentpq.Handle;
import io.concurrentpq.MutablePQ;
import io.concurrentpq.contract.Memory;
import io.concurrentpq.contract.MutableQueueContract;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

class PartitionHeapTest extends MutableQueueContract {

  @Override
  protected <V> MutablePQ<V> create() {
    return PartitionHeap.create();
  }

  @Test
  void tiesLeaveInOrderFromTheFrontAndInReverseFromTheBack() {
    PartitionHeap<String> heap = PartitionHeap.create();
    assertNull(heap.peekMax());
    assertNull(heap.deleteMax());
    Handle<String> moved = heap.add(1, "moved");
    Handle<String> kept = heap.add(7, "kept");
    heap.insert(7, "b");
    heap.insert(7, "c");
    assertTrue(heap.changeKey(moved, 7));
    assertTrue(heap.changeKey(kept, 7));
    assertEquals(new Entry<>(7, "moved"), heap.peekMax());
    assertEquals(
        List.of("moved", "c", "kept", "b"),
        Stream.of(heap.deleteMax(), heap.deleteMax(), heap.deleteMin(), heap.deleteMin())
            .map(Entry::value)
            .toList());
  }

  @Test
  @Tag("heavy")
  void keepsToItsMemory() {
    assertTrue(bytesEach(1000, 0, new SplittableRandom(1).longs()) < 1000);
    assertTrue(bytesEach(100, 1000, new SplittableRandom(1).longs()) < 64_000);
    for (LongStream keys :
        List.of(
            new SplittableRandom(1).longs(0, 1L << 32),
            LongStream.iterate(0, key -> key + 1),
            LongStream.iterate(0, key -> key - 1),
            LongStream.generate(() -> 7))) {
      double perEntry = bytesEach(1, 1_000_000, keys) / 1e6;
      assertTrue(perEntry <= 28, perEntry + " bytes an entry");
    }
  }

  /** Measures heaps that were filled, and then turned over once. */
  private static long bytesEach(int heaps, int size, LongStream keys) {
    var next = keys.iterator();
    return Memory.retained(
            () ->
                Stream.generate(
                        () -> {
                          PartitionHeap<String> heap = PartitionHeap.create();
                          for (int i = 0; i < 2 * size; i++) {
                            heap.insert(next.nextLong(), "value");
                            assertTrue(i < size || heap.deleteMin() != null);
                          }
                          return heap;
                        })
                    .limit(heaps)
                    .toList())
        / heaps;
  }
}
