package io.concurrentpq.bgpq;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;

import java.util.Arrays;
import java.util.PriorityQueue;
import java.util.SplittableRandom;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Mixes batches below, at and above the node capacity, in both heaps. Each value is ~key. */
class BatchModelTest {
  private static final int OFFSET = 3;

  @ParameterizedTest
  @ValueSource(ints = {2, 8, 32, 256, 1024})
  void batchesOfEverySizeFollowTheModel(int capacity) {
    SplittableRandom random = new SplittableRandom(capacity);
    for (Insertion insertion : Insertion.values()) {
      LongBatchedHeap longs =
          LongBatchedHeap.builder()
              .nodeCapacity(capacity)
              .insertion(insertion)
              .kernel(Kernel.SCALAR)
              .build();
      BatchedHeap<Long> objects =
          BatchedHeap.builder()
              .nodeCapacity(capacity)
              .insertion(insertion)
              .kernel(Kernel.SCALAR)
              .build();
      PriorityQueue<Long> model = new PriorityQueue<>();
      for (int step = 0; step < 400; step++) {
        int length = batchLength(random, capacity);
        if (random.nextInt(10) < (step / 100 % 2 == 0 ? 7 : 3)) {
          long[] keys = keys(random, OFFSET + length, model.isEmpty() ? 0 : model.peek());
          long[] values = Arrays.stream(keys).map(key -> ~key).toArray();
          longs.insertAll(keys, values, OFFSET, length);
          objects.insertAll(keys, boxed(values), OFFSET, length);
          Arrays.stream(keys).skip(OFFSET).forEach(model::add);
        } else {
          int count = Math.min(length, model.size());
          long[] expected = LongStream.generate(model::remove).limit(count).toArray();
          assertDeletes(longs, length, expected);
          assertDeletes(objects, length, expected);
        }
        assertEquals(model.size(), longs.size());
        assertEquals(model.size(), objects.size());
      }
    }
  }

  @Test
  void aValueThatTheArrayCannotHoldStaysQueued() {
    BatchedHeap<Object> heap = BatchedHeap.create();
    heap.insert(1, 1L);
    assertThrows(ArrayStoreException.class, () -> heap.deleteMin(new long[2], new String[2], 0, 2));
    assertEquals(1L, heap.deleteMin().value());
  }

  private static int batchLength(SplittableRandom random, int capacity) {
    return switch (random.nextInt(5)) {
      case 0 -> random.nextInt(3);
      case 1 -> capacity;
      case 2 -> random.nextInt(3 * capacity + 1);
      default -> random.nextInt(capacity);
    };
  }

  private static long[] keys(SplittableRandom random, int count, long smallest) {
    return switch (random.nextInt(6)) {
      case 0 -> LongStream.range(0, count).map(i -> smallest - i).toArray();
      case 1 -> random.longs(count, 0, 5).map(step -> smallest + step).toArray();
      case 2 -> random.longs(count, -1000, 100_000).map(step -> smallest + step).toArray();
      default -> random.longs(count, 0, 1 << 20).map(step -> smallest + step).toArray();
    };
  }

  private static void assertDeletes(LongBatchedHeap heap, int max, long[] expected) {
    long[] keys = new long[OFFSET + max];
    long[] values = new long[OFFSET + max];
    int end = OFFSET + heap.deleteMin(keys, values, OFFSET, max);
    assertArrayEquals(expected, Arrays.copyOfRange(keys, OFFSET, end));
    assertArrayEquals(expected, Arrays.stream(values, OFFSET, end).map(v -> ~v).toArray());
  }

  private static void assertDeletes(BatchedHeap<Long> heap, int max, long[] expected) {
    long[] keys = new long[OFFSET + max];
    Long[] values = new Long[OFFSET + max];
    int end = OFFSET + heap.deleteMin(keys, values, OFFSET, max);
    assertArrayEquals(expected, Arrays.copyOfRange(keys, OFFSET, end));
    assertArrayEquals(expected, Arrays.stream(values, OFFSET, end).mapToLong(v -> ~v).toArray());
  }

  private static Long[] boxed(long[] values) {
    return Arrays.stream(values).boxed().toArray(Long[]::new);
  }
}
