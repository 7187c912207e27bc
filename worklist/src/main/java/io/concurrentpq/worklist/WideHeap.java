package io.concurrentpq.worklist;

import io.concurrentpq.internal.ValueTable;
import java.util.Arrays;

/**
 * A sequential 8-ary heap of keys and slot numbers.
 *
 * <p>Entries leave in batches. Each one's replacement sinks only through the cached top of the
 * heap, and is parked there; the parked ones then sink together, a level at a time, so their cache
 * misses overlap.
 */
final class WideHeap {
  private static final int SMALLEST = 64;

  /** The first place on the level where entries are parked, which has 512. */
  private static final int PARKING = 1 + 8 + 64;

  /** A smaller heap fits the cache, and its last entry might itself be parked. */
  private static final int PARK_ABOVE = 8192;

  private static final int SETTLED = -1;

  /** Places whose entry may be larger than its children. No two are siblings. */
  private final int[] parked;

  private int parkedCount;

  /** Keeps the loads of {@link #sinkParked} from being optimised away. */
  @SuppressWarnings("UnusedVariable")
  private long prefetched;

  private long[] keys = new long[SMALLEST];
  private int[] slots = new int[SMALLEST];
  private int size;

  WideHeap(int largestBatch) {
    parked = new int[largestBatch];
  }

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
    int hole = size++;
    for (int parent = (hole - 1) >> 3; hole > 0 && key < keys[parent]; parent = (hole - 1) >> 3) {
      keys[hole] = keys[parent];
      slots[hole] = slots[parent];
      hole = parent;
    }
    keys[hole] = key;
    slots[hole] = slot;
  }

  /** Moves the smallest entries to the start of the arrays, largest first. */
  void removeSmallest(int count, long[] toKeys, int[] toSlots) {
    int stop = size > PARK_ABOVE ? PARKING : Integer.MAX_VALUE;
    for (int i = count - 1; i >= 0; i--) {
      toKeys[i] = keys[0];
      toSlots[i] = slots[0];
      keys[0] = keys[--size];
      slots[0] = slots[size];
      int at = 0;
      while (at != SETTLED && at < stop) {
        if (parkedCount > 0 && 8 * at + 1 >= PARKING) {
          settleParkedChild(at);
        }
        at = sink(at);
      }
      if (at != SETTLED) {
        parked[parkedCount++] = at;
      }
    }
    sinkParked();
  }

  /** A parked entry says nothing of what lies under it, so it must settle before it is compared. */
  private void settleParkedChild(int parent) {
    for (int i = 0; i < parkedCount; i++) {
      if ((parked[i] - 1) >> 3 == parent) {
        for (int at = parked[i]; at != SETTLED; ) {
          at = sink(at);
        }
        parked[i] = parked[--parkedCount];
        return;
      }
    }
  }

  private void sinkParked() {
    while (parkedCount > 0) {
      long touched = 0;
      for (int i = 0; i < parkedCount; i++) {
        int first = (int) Math.min(8L * parked[i] + 1, size - 8L);
        touched += keys[first] + keys[first + 7] + slots[first] + slots[first + 7];
      }
      prefetched = touched;
      for (int i = parkedCount - 1; i >= 0; i--) {
        int next = sink(parked[i]);
        parked[i] = next == SETTLED ? parked[--parkedCount] : next;
      }
    }
  }

  /** Swaps an entry with its smallest child and returns its new place, or returns SETTLED. */
  private int sink(int at) {
    if (at > (size - 2) >> 3) {
      return SETTLED;
    }
    long[] heap = keys;
    int first = 8 * at + 1;
    int best = first;
    if (first + 7 < size) {
      best = smaller(heap, smallestOfFour(heap, first), smallestOfFour(heap, first + 4));
    } else {
      for (int child = first + 1; child < size; child++) {
        best = smaller(heap, best, child);
      }
    }
    long key = heap[at];
    if (key <= heap[best]) {
      return SETTLED;
    }
    int slot = slots[at];
    heap[at] = heap[best];
    slots[at] = slots[best];
    heap[best] = key;
    slots[best] = slot;
    return best;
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

  private void resize(int capacity) {
    long[] newKeys = Arrays.copyOf(keys, capacity);
    slots = Arrays.copyOf(slots, capacity);
    keys = newKeys;
  }
}
