package io.concurrentpq.bgpq;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.concurrentpq.ConcurrentPQ;
import io.concurrentpq.Entry;
import io.concurrentpq.MutablePQ;
import io.concurrentpq.contract.Memory;
import io.concurrentpq.contract.MutableQueueContract;
import io.concurrentpq.contract.Threads;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

class BatchedHeapTest extends MutableQueueContract {

  @Override
  protected <V> MutablePQ<V> create() {
    return BatchedHeap.create();
  }

  @Test
  void theBuilderRefusesBadNodeCapacities() {
    for (int capacity : new int[] {Integer.MIN_VALUE, 0, 1, 3, 100, 8192}) {
      assertRefused(
          IllegalArgumentException.class,
          "is " + capacity,
          () -> BatchedHeap.builder().nodeCapacity(capacity));
    }
  }

  @ParameterizedTest
  @ValueSource(ints = {2, 4, 8, 16, 32, 64, 128, 256, 512, 1024, 2048, 4096})
  void sortsAtEveryNodeCapacity(int capacity) {
    long[] keys = new SplittableRandom(capacity).longs(40_000, -9_000, 9_000).toArray();
    Long[] values = Arrays.stream(keys).boxed().toArray(Long[]::new);
    for (Kernel kernel : Kernel.values()) {
      for (Insertion insertion : Insertion.values()) {
        BatchedHeap<Long> heap =
            BatchedHeap.builder()
                .nodeCapacity(capacity)
                .kernel(kernel)
                .insertion(insertion)
                .build();
        assertEquals(
            List.of(capacity, kernel, insertion),
            List.of(heap.nodeCapacity(), heap.kernel(), heap.insertion()));
        heap.insertAll(keys, values, 0, keys.length);
        Arrays.stream(keys)
            .sorted()
            .forEach(key -> assertEquals(new Entry<>(key, key), heap.deleteMin()));
      }
    }
  }

  @ParameterizedTest
  @EnumSource
  void batchesAreAtomicAndAscending(Insertion insertion) {
    int batch = 16;
    BatchedHeap<String> heap =
        BatchedHeap.builder().nodeCapacity(batch).insertion(insertion).build();
    Threads.run(
        6,
        index -> {
          long[] keys = new long[batch];
          String[] values = new String[batch];
          for (int round = 0; round < 5_000; round++) {
            // No two batches interleave their keys, so each must come out whole.
            long first = (round * 7919L % 5_000 * 6 + index) * batch;
            Arrays.setAll(keys, i -> first + batch - 1 - i);
            Arrays.fill(values, "value");
            heap.insertAll(keys, values, 0, batch);
            if (round % 3 != 0) {
              assertEquals(batch, heap.deleteMin(keys, values, 0, batch));
              assertEquals(0, keys[0] % batch);
              assertArrayEquals(LongStream.range(keys[0], keys[0] + batch).toArray(), keys);
            }
          }
        });
  }

  @Test
  void needsAtMost28BytesAnEntry() {
    long bytes =
        Memory.retained(
            () -> {
              ConcurrentPQ<String> heap = create();
              new SplittableRandom(1).longs(1_000_000).forEach(key -> heap.insert(key, "value"));
              return heap;
            });
    assertTrue(bytes <= 28_000_000, bytes + " bytes");
  }

  @Test
  void anEmptyHeapNeedsAtMost8Kilobytes() {
    long bytes = Memory.retained(() -> Stream.generate(this::create).limit(1000).toList()) / 1000;
    assertTrue(bytes <= 8000, bytes + " bytes");
  }
}
