package io.concurrentpq.worklist;

import io.concurrentpq.Entry;
import io.concurrentpq.internal.Checks;
import io.concurrentpq.internal.ValueTable;
import io.concurrentpq.internal.WordLock;

/**
 * A sequential sub-queue under its own lock: a wide heap between two small buffers, so that most
 * calls touch only a few cache lines. The deletion buffer holds the smallest entries, largest
 * first, and is empty only if the shard is. The insertion buffer is unsorted.
 */
final class Shard<V> extends WordLock {
  private static final int BUFFER = 16;

  /**
   * Spare elements, at least 128 bytes of them, at the end of an array. The collector puts such
   * arrays right before another shard's lock or buffers, where they would share a cache line.
   */
  static final int PADDING = 32;

  private final WideHeap heap = new WideHeap(BUFFER);
  private final ValueTable values = new ValueTable();

  /** The deletion buffer, and from {@link #BUFFER} on the insertion buffer. */
  private final long[] keys = new long[2 * BUFFER + PADDING];

  private final int[] slots = new int[2 * BUFFER + PADDING];
  private int ready;
  private int waiting;

  /** Keeps the loads of {@link #refill} from being optimised away. */
  @SuppressWarnings("UnusedVariable")
  private int prefetched;

  int size() {
    return ready + waiting + heap.size();
  }

  long minKey() {
    return keys[ready - 1];
  }

  @SuppressWarnings("unchecked")
  Entry<V> min() {
    return new Entry<>(minKey(), (V) values.get(slots[ready - 1]));
  }

  void insert(long key, V value) {
    Checks.room(size(), 1);
    if (waiting == BUFFER) {
      flush();
    }
    // So that a delete, which may flush, never allocates.
    heap.reserve(BUFFER);
    int slot = values.put(value);
    boolean amongSmallest = ready > 0 && key < keys[0];
    if (ready < BUFFER && (amongSmallest || ready == size())) {
      int hole = ready++;
      for (; hole > 0 && keys[hole - 1] < key; hole--) {
        set(hole, keys[hole - 1], slots[hole - 1]);
      }
      set(hole, key, slot);
    } else if (amongSmallest) {
      set(BUFFER + waiting++, keys[0], slots[0]);
      int hole = 0;
      for (; hole + 1 < BUFFER && keys[hole + 1] > key; hole++) {
        set(hole, keys[hole + 1], slots[hole + 1]);
      }
      set(hole, key, slot);
    } else {
      set(BUFFER + waiting++, key, slot);
    }
  }

  void dropMin() {
    values.free(slots[--ready]);
    if (ready == 0) {
      refill();
    }
  }

  private void flush() {
    for (; waiting > 0; waiting--) {
      heap.add(keys[BUFFER + waiting - 1], slots[BUFFER + waiting - 1]);
    }
  }

  private void refill() {
    flush();
    if (values.isSparse()) {
      shrink();
    }
    ready = Math.min(BUFFER, heap.size());
    heap.removeSmallest(ready, keys, slots);
    // Touching the values in one loop overlaps their cache misses.
    int absent = 0;
    for (int i = 0; i < ready; i++) {
      absent += values.peek(slots[i]) == null ? 1 : 0;
    }
    prefetched = absent;
  }

  private void shrink() {
    values.beginShrink();
    heap.relocate(values);
    try {
      values.trim();
      heap.trim();
    } catch (OutOfMemoryError e) {
      // The deleted entry must reach the caller, and the larger arrays still serve.
    }
  }

  private void set(int index, long key, int slot) {
    keys[index] = key;
    slots[index] = slot;
  }
}
