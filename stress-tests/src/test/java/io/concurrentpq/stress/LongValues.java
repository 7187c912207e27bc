package io.concurrentpq.stress;

import io.concurrentpq.ConcurrentPQ;
import io.concurrentpq.Consistency;
import io.concurrentpq.Entry;
import io.concurrentpq.bgpq.LongBatchedHeap;
import io.concurrentpq.bgpq.LongEntry;

/** Lets the checks for object queues drive a {@link LongBatchedHeap}. */
record LongValues(LongBatchedHeap heap) implements ConcurrentPQ<Long> {

  @Override
  public void insert(long key, Long value) {
    heap.insert(key, value);
  }

  @Override
  public void insertAll(long[] keys, Long[] values, int offset, int length) {
    long[] unboxed = new long[values.length];
    for (int i = offset; i < offset + length; i++) {
      unboxed[i] = values[i];
    }
    heap.insertAll(keys, unboxed, offset, length);
  }

  @Override
  public Entry<Long> deleteMin() {
    return boxed(heap.deleteMin());
  }

  @Override
  public int deleteMin(long[] keys, Long[] values, int offset, int max) {
    long[] unboxed = new long[values.length];
    int count = heap.deleteMin(keys, unboxed, offset, max);
    for (int i = offset; i < offset + count; i++) {
      values[i] = unboxed[i];
    }
    return count;
  }

  @Override
  public Entry<Long> peek() {
    return boxed(heap.peek());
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

  private static Entry<Long> boxed(LongEntry entry) {
    return entry == null ? null : new Entry<>(entry.key(), entry.value());
  }
}
