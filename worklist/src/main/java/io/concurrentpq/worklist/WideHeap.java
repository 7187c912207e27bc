package io.concurrentpq.worklist;

import io.concurrentpq.internal.ValueTable;
import java.util.Arrays;

/** A sequential 8-ary heap of keys and slot numbers. A node's children fill one cache line. */
final class WideHeap {
  private static final int SMALLEST = 64;

  private long[] keys = new long[SMALLEST];
  private int[] slots = new int[SMALLEST];
  private int size;

  int size() {
    return size;
  }

  /** Makes room for that many more, so that adding them cannot fail. */
  void reserve(int more) {
    if (size + more > keys.length) {
      resize(size + more + size / 2);
    }
  }

  void add(long key, int slot) {
    climb(size++, key, slot);
  }

  long minKey() {
    return keys[0];
  }

  int minSlot() {
    return slots[0];
  }

  void dropMin() {
    long[] heap = keys;
    int last = --size;
    int hole = 0;
    // Down to a leaf and then back up: the last entry nearly always belongs near the bottom.
    while (hole <= (last - 2) >> 3) {
      int first = 8 * hole + 1;
      int best = first;
      if (first + 7 < last) {
        best = smaller(heap, smallestOfFour(heap, first), smallestOfFour(heap, first + 4));
      } else {
        for (int child = first + 1; child < last; child++) {
          best = smaller(heap, best, child);
        }
      }
      heap[hole] = heap[best];
      slots[hole] = slots[best];
      hole = best;
    }
    climb(hole, heap[last], slots[last]);
  }

  /** Renumbers the slots. */
  void relocate(ValueTable table) {
    for (int i = 0; i < size; i++) {
      slots[i] = table.relocate(slots[i]);
    }
  }

  void trim() {
    resize(Math.max(2 * size, SMALLEST));
  }

  private static int smallestOfFour(long[] heap, int first) {
    return smaller(heap, smaller(heap, first, first + 1), smaller(heap, first + 2, first + 3));
  }

  // Arithmetic, because the processor cannot predict this choice.
  private static int smaller(long[] heap, int a, int b) {
    return a + ((b - a) & -(heap[b] < heap[a] ? 1 : 0));
  }

  private void climb(int from, long key, int slot) {
    int hole = from;
    for (int parent = (hole - 1) >> 3; hole > 0 && key < keys[parent]; parent = (hole - 1) >> 3) {
      keys[hole] = keys[parent];
      slots[hole] = slots[parent];
      hole = parent;
    }
    keys[hole] = key;
    slots[hole] = slot;
  }

  private void resize(int capacity) {
    long[] newKeys = Arrays.copyOf(keys, capacity);
    slots = Arrays.copyOf(slots, capacity);
    keys = newKeys;
  }
}
