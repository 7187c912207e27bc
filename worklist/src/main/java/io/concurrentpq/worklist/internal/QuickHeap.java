package io.concurrentpq.worklist.internal;

import io.concurrentpq.internal.Checks;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** A priority queue for one thread at a time, which gives out its smallest entries unsorted. */
final class QuickHeap {
  /*
   * A quickheap in one array, with the smallest keys last:
   *
   *   | leaf 0          | leaf 1  | leaf 2 | lowest | free
   *   starts[0] = 0     starts[1]                   size
   *
   * Invariant: keys of leaf i >= floors[i] >= keys of leaf i + 1. A leaf is in no order, and only the
   * lowest may be empty. Keys that equal a floor may lie on either side of it, so a run of ties splits
   * like any other leaf.
   *
   * Only the lowest leaf is ever split, and only until it fits a batch. Adding to a leaf moves a few
   * entries of each lower leaf from its start to its end.
   *
   * Objects stay put in a table, as moving references costs collector barriers. An entry's number is
   * then its slot in the table, and the numbers past the last entry are the free slots.
   *
   * A call allocates before it changes anything, or after it has changed everything.
   */

  /** The most entries that one call of {@link #addAll} sorts into leaves together. */
  private static final int GROUP = 256;

  private static final int FIRST_CAPACITY = 64;

  /** Up to here the array is kept, so that a small heap that comes and goes allocates nothing. */
  private static final int KEPT_CAPACITY = 4096;

  /** After {@link #mergeSmallLeaves}, every two leaves double the count of entries. */
  private static final int MAX_LEAVES = 64;

  private static final long[] NO_PAIRS = {};

  private long[] pairs = NO_PAIRS;
  private @Nullable Object @Nullable [] objects;
  private int size;

  private final int[] starts = new int[MAX_LEAVES];
  private final long[] floors = new long[MAX_LEAVES];
  private int lowest;

  /** No key in the heap is smaller. */
  private long front = Long.MAX_VALUE;

  private final byte[] leafOf = new byte[GROUP];
  private final int[] tails = new int[MAX_LEAVES];
  private long random;

  QuickHeap(boolean holdsObjects) {
    objects = holdsObjects ? new Object[0] : null;
  }

  int size() {
    return size;
  }

  /**
   * Returns a key that no entry is below; the greatest long if there is none. After a take that
   * leaves entries, it is the greatest key taken.
   */
  long front() {
    return front;
  }

  /** Moves entries in. If it throws, it has moved none. */
  void addAll(Entries source, int from, int to) {
    int needed = size + to - from;
    if (needed > pairs.length / 2) {
      Checks.room(size, to - from);
      resize(Math.max(FIRST_CAPACITY, 2 * Integer.highestOneBit(needed - 1)));
    }
    for (int start = from; start < to; start += GROUP) {
      addGroup(source, start, Math.min(GROUP, to - start));
    }
  }

  private void addGroup(Entries source, int from, int count) {
    if (objects != null) {
      for (int i = 0; i < count; i++) {
        int slot = slotAt(size + i);
        objects[slot] = source.removeObject(from + i);
        source.set(from + i, source.key(from + i), slot, null);
      }
    }
    long least = front;
    for (int i = 0; i < count; i++) {
      long key = source.key(from + i);
      int leaf = lowest;
      for (int above = 0; above < lowest; above++) {
        leaf -= less(floors[above], key);
      }
      leafOf[i] = (byte) leaf;
      tails[leaf]++;
      least = Math.min(least, key);
    }
    front = least;
    openGaps(count);
    for (int i = 0; i < count; i++) {
      int position = tails[leafOf[i]]++;
      pairs[2 * position] = source.key(from + i);
      pairs[2 * position + 1] = source.number(from + i);
    }
    Arrays.fill(tails, 0, lowest + 1, 0);
    size += count;
  }

  /** Makes room behind each leaf, and turns {@code tails} from its length into its position. */
  private void openGaps(int total) {
    int shift = total;
    int end = size;
    for (int leaf = lowest; leaf >= 0; leaf--) {
      shift -= tails[leaf];
      int start = starts[leaf];
      int moved = Math.min(shift, end - start);
      if (moved > 0) {
        System.arraycopy(pairs, 2 * start, pairs, 2 * (end + shift - moved), 2 * moved);
      }
      tails[leaf] = end + shift;
      starts[leaf] = start + shift;
      end = start;
    }
  }

  /**
   * Moves the smallest entries to the start of the batch, and returns how many: from half of {@code
   * most} up to all of it, if there are enough. Lower leaves come last.
   */
  int take(Entries batch, int most) {
    int from = size;
    while (from > 0 && 2 * (size - from) < most) {
      while (size - starts[lowest] > most) {
        splitLowest(from);
      }
      from = starts[lowest];
      lowest = Math.max(0, lowest - 1);
    }
    int count = size - from;
    long greatest = Long.MIN_VALUE;
    for (int i = 0; i < count; i++) {
      long key = pairs[2 * (from + i)];
      batch.set(i, key, pairs[2 * (from + i) + 1], removeObject(from + i));
      greatest = Math.max(greatest, key);
    }
    size = from;
    front = size == 0 ? Long.MAX_VALUE : greatest;
    shrinkIfSparse();
    return count;
  }

  /** Drops the entries whose keys are greater. It takes one pass, and leaves one leaf. */
  void dropAbove(long key) {
    int kept = 0;
    for (int position = 0; position < size; position++) {
      if (pairs[2 * position] <= key) {
        swap(pairs, position, kept++);
      } else {
        removeObject(position);
      }
    }
    size = kept;
    lowest = 0;
    front = size == 0 ? Long.MAX_VALUE : front;
    shrinkIfSparse();
  }

  /** Lets go of the arrays. The heap may not be used again. */
  void release() {
    pairs = NO_PAIRS;
    objects = null;
  }

  /** Splits round a random pivot. If that is the leaf's last in order, nothing comes of it. */
  private void splitLowest(int end) {
    mergeSmallLeaves(end);
    int start = starts[lowest];
    int pivotPosition = medianOfThree(start, end - start);
    long pivot = pairs[2 * pivotPosition];
    long[] all = pairs;
    int highEnd = start;
    // Ties before the pivot stay high. Neither loop branches on a key, which is unpredictable.
    for (int position = start; position < pivotPosition; position++) {
      int high = 1 - less(all[2 * position], pivot);
      swap(all, position, highEnd);
      highEnd += high;
    }
    for (int position = pivotPosition; position < end; position++) {
      int high = less(pivot, all[2 * position]);
      swap(all, position, highEnd);
      highEnd += high;
    }
    if (highEnd > start) {
      floors[lowest++] = pivot;
      starts[lowest] = highEnd;
    }
  }

  /**
   * Descending keys would leave a new leaf behind with every batch. So two neighbours merge if
   * together they hold no more than lies below them, whose taking pays for splitting them again.
   */
  private void mergeSmallLeaves(int end) {
    for (int leaf = lowest - 2; leaf >= 0; leaf--) {
      int below = starts[leaf + 2];
      if (below - starts[leaf] <= end - below) {
        System.arraycopy(floors, leaf + 1, floors, leaf, lowest - leaf - 1);
        System.arraycopy(starts, leaf + 2, starts, leaf + 1, lowest - leaf - 1);
        lowest--;
      }
    }
  }

  private int medianOfThree(int start, int length) {
    int a = start + nextRandom(length);
    int b = start + nextRandom(length);
    int c = start + nextRandom(length);
    int aBelowB = less(pairs[2 * a], pairs[2 * b]);
    if (aBelowB == less(pairs[2 * b], pairs[2 * c])) {
      return b;
    }
    return aBelowB == less(pairs[2 * a], pairs[2 * c]) ? c : a;
  }

  private int nextRandom(int bound) {
    random = RandomNumbers.next(random);
    return RandomNumbers.below(bound, random);
  }

  private void shrinkIfSparse() {
    int capacity = pairs.length / 2;
    if (capacity > KEPT_CAPACITY && size < capacity / 8) {
      resize(Math.max(KEPT_CAPACITY, 4 * Integer.highestOneBit(size)));
    }
  }

  private void resize(int capacity) {
    long[] resized = Arrays.copyOf(pairs, 2 * capacity);
    if (objects != null) {
      @Nullable Object[] table = new Object[capacity];
      for (int position = 0; position < capacity; position++) {
        table[position] = position < size ? objects[slotAt(position)] : null;
        resized[2 * position + 1] = position;
      }
      objects = table;
    }
    pairs = resized;
  }

  private @Nullable Object removeObject(int position) {
    if (objects == null) {
      return null;
    }
    Object object = objects[slotAt(position)];
    objects[slotAt(position)] = null;
    return object;
  }

  private int slotAt(int position) {
    return (int) pairs[2 * position + 1];
  }

  private static void swap(long[] pairs, int a, int b) {
    long key = pairs[2 * a];
    long number = pairs[2 * a + 1];
    pairs[2 * a] = pairs[2 * b];
    pairs[2 * a + 1] = pairs[2 * b + 1];
    pairs[2 * b] = key;
    pairs[2 * b + 1] = number;
  }

  /** Returns 1 if {@code a < b}, else 0, without a branch. Halving first cannot overflow. */
  private static int less(long a, long b) {
    return (int) (((a >> 1) - (b >> 1) - (~a & b & 1)) >>> 63);
  }
}
