package io.concurrentpq.bgpq.internal;

import io.concurrentpq.bgpq.internal.kernel.Run;
import io.concurrentpq.internal.Checks;

/**
 * Blocks of object values, which enter and leave the value table under the root lock.
 *
 * @param <V> the type of the values
 */
final class ValueBlocks<V> implements Blocks<V[]> {
  private final ValueHeap<V> heap;

  ValueBlocks(ValueHeap<V> heap) {
    this.heap = heap;
  }

  @Override
  public void insertFull(long[] keys, V[] values, int offset) {
    long[] block = heap.engine.spares.takeRun();
    for (int i = 0; i < Run.capacity(block); i++) {
      Run.set(block, i, keys[offset + i], offset + i);
    }
    heap.engine.sort(block);
    heap.engine.lockForBlock(heap.engine.nodeCapacity);
    try {
      heap.insertNode(block, values);
    } finally {
      heap.engine.unlock();
    }
  }

  @Override
  public void insertPartial(long[] keys, V[] values, int offset, int length) {
    heap.engine.lockForBlock(length);
    try {
      Checks.room(heap.size(), length);
      for (int i = offset; i < offset + length; i++) {
        heap.insert(keys[i], values[i]);
      }
    } finally {
      heap.engine.unlock();
    }
  }

  @Override
  public int delete(long[] keys, V[] values, int offset, int max) {
    heap.engine.lockForBlock(max);
    try {
      return heap.deleteMin(keys, values, offset, max);
    } finally {
      heap.engine.unlock();
    }
  }

  @Override
  public Object spareValues(long[] spareRun) {
    return new Object[Run.capacity(spareRun)];
  }
}
