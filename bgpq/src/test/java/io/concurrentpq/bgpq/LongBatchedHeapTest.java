package io.concurrentpq.bgpq;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.sun.management.ThreadMXBean;
import io.concurrentpq.ConcurrentPQ;
import io.concurrentpq.Consistency;
import io.concurrentpq.Entry;
import io.concurrentpq.contract.Memory;
import io.concurrentpq.contract.QueueContract;
import io.concurrentpq.internal.Checks;
import io.concurrentpq.internal.StackCheck;
import java.lang.management.ManagementFactory;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.concurrent.ConcurrentSkipListMap;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

class LongBatchedHeapTest extends QueueContract {

  @Override
  protected <V> ConcurrentPQ<V> create() {
    return new Adapter<>();
  }

  @Override
  protected Consistency declared() {
    return Consistency.LINEARIZABLE;
  }

  @Test
  void everyLongIsAValue() {
    LongBatchedHeap heap = LongBatchedHeap.builder().nodeCapacity(4).build();
    LongStream.range(-50, 50).forEach(i -> heap.insert(-i, i));
    LongStream.range(-49, 51).forEach(i -> assertEquals(new LongEntry(i, -i), heap.deleteMin()));
  }

  @Test
  void needsAtMost18BytesAnEntry() {
    long bytes =
        Memory.retained(
            () -> {
              LongBatchedHeap heap = LongBatchedHeap.create();
              new SplittableRandom(1).longs(1_000_000).forEach(key -> heap.insert(key, key));
              return heap;
            });
    assertTrue(bytes <= 18_000_000, bytes + " bytes");
  }

  @Test
  void theArrayMethodsAllocateNothingAtASteadySize() {
    // Scalar, because vectors are objects until C2 has compiled them.
    LongBatchedHeap heap = LongBatchedHeap.builder().kernel(Kernel.SCALAR).build();
    SplittableRandom random = new SplittableRandom(1);
    // Near a full level, where careless shrinking would thrash.
    random.longs(32 * heap.nodeCapacity() - 60, 0, 1 << 20).forEach(key -> heap.insert(key, key));
    ThreadMXBean threads = (ThreadMXBean) ManagementFactory.getThreadMXBean();
    long[] keys = new long[128];
    long[] values = new long[128];
    long before = 0;
    for (int round = 0; round < 6_000; round++) {
      if (round == 1_000) {
        before = threads.getCurrentThreadAllocatedBytes();
      }
      heap.deleteMin(keys, values, 0, keys.length);
      for (int i = 0; i < keys.length; i++) {
        keys[i] += random.nextInt(1 << 20);
      }
      heap.insertAll(keys, values, 0, keys.length);
    }
    long allocated = threads.getCurrentThreadAllocatedBytes() - before;
    assertTrue(allocated < 5_000, allocated + " bytes in 5,000 rounds");
  }

  @Test
  @Tag("soak")
  void holdsItsLimitAndRefusesMore() {
    LongBatchedHeap heap = LongBatchedHeap.create();
    LongStream.range(0, 1 << 29).forEach(i -> heap.insert(i, i));
    assertThrows(IllegalStateException.class, () -> heap.insert(0, 0));
    assertEquals(1 << 29, heap.size());
    LongStream.range(0, 1000).forEach(i -> assertEquals(new LongEntry(i, i), heap.deleteMin()));
  }

  /** Numbers the values, so that the suite for object queues can drive the heap. */
  private static final class Adapter<V> implements ConcurrentPQ<V> {
    private final LongBatchedHeap heap = LongBatchedHeap.create();
    private final AtomicLong numbers = new AtomicLong();
    private final Map<Long, V> values = new ConcurrentSkipListMap<>();

    /** The memory tests use this one value, and should measure the heap, not the map. */
    private static final String COMMON = "value";

    /** Boxed, so that the JDK's cache of boxes is not first initialised on a full stack. */
    private static final Long COMMON_NUMBER = 0L;

    private V take(long number) {
      V value = value(number);
      values.remove(number);
      return value;
    }

    private long number(V value) {
      if (COMMON.equals(value)) {
        return COMMON_NUMBER;
      }
      long number = numbers.incrementAndGet();
      values.put(number, value);
      return number;
    }

    @SuppressWarnings("unchecked")
    private V value(long number) {
      return number == COMMON_NUMBER ? (V) COMMON : values.get(number);
    }

    @Override
    public void insert(long key, V value) {
      Checks.value(key, value);
      heap.insert(key, number(value));
    }

    @Override
    public void insertAll(long[] keys, V[] batch, int offset, int length) {
      long[] numbered = new long[batch.length];
      if (offset >= 0 && length >= 0 && length <= batch.length - offset) {
        Checks.batch(keys, batch, offset, length);
        IntStream.range(offset, offset + length).forEach(i -> numbered[i] = number(batch[i]));
      }
      heap.insertAll(keys, numbered, offset, length);
    }

    @Override
    public Entry<V> deleteMin() {
      StackCheck.ensureRoomForNestedCall();
      LongEntry entry = heap.deleteMin();
      return entry == null ? null : new Entry<>(entry.key(), take(entry.value()));
    }

    @Override
    public int deleteMin(long[] keys, V[] batch, int offset, int max) {
      StackCheck.ensureRoomForNestedCall();
      long[] numbered = new long[batch.length];
      int count = heap.deleteMin(keys, numbered, offset, max);
      for (int i = offset; i < offset + count; i++) {
        batch[i] = take(numbered[i]);
      }
      return count;
    }

    @Override
    public Entry<V> peek() {
      LongEntry entry = heap.peek();
      return entry == null ? null : new Entry<>(entry.key(), value(entry.value()));
    }

    @Override
    public int size() {
      return heap.size();
    }

    @Override
    public boolean isEmpty() {
      return heap.isEmpty();
    }

    @Override
    public Consistency consistency() {
      return heap.consistency();
    }
  }
}
