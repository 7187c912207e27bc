package io.concurrentpq.bgpq.internal.kernel;

/**
 * Merges a few entries into a long run in place, by finding where each belongs and moving the
 * stretches between them. Near the top of the tree most sort-splits are of this kind.
 */
public final class BlockMerge {

  /** Up to this distance, moving entry by entry beats a binary search and a block copy. */
  private static final int SHORT_STRETCH = 24;

  private BlockMerge() {}

  /**
   * Returns whether the sort-split of two full runs would move at most a sixteenth of either to the
   * other. Beyond that, a kernel's full merge measured faster.
   */
  public static boolean fewCross(long[] low, long[] high) {
    int capacity = Run.capacity(low);
    int few = capacity / 16;
    return high[few] >= low[capacity - 1 - few];
  }

  /** Does {@link SortSplit#split} for runs of which {@link #fewCross}. */
  public static void split(long[] low, long[] high, long[] scratch) {
    split(low, 0, Run.capacity(low), high, Run.capacity(high), scratch);
  }

  /**
   * Sort-splits a stretch of {@code low} with the first {@code count} entries of {@code high}. Both
   * are sorted, and both keep their lengths.
   */
  public static void split(long[] low, int start, int end, long[] high, int count, long[] scratch) {
    int most = Math.min(end - start, count);
    int crossing = 0;
    while (crossing < most && high[crossing] < low[end - 1 - crossing]) {
      crossing++;
    }
    Run.copy(low, end - crossing, scratch, 0, crossing);
    growBack(low, start, end - crossing, high, crossing);
    growFront(high, crossing, count, scratch, crossing);
  }

  /**
   * Merges the first {@code count} entries of {@code few} with a stretch, using the room before it.
   */
  public static void growFront(long[] run, int start, int end, long[] few, int count) {
    int unmoved = start;
    for (int i = 0; i < count; i++) {
      unmoved = moveDownBelow(run, unmoved, end, few[i], count - i);
      Run.move(few, i, run, unmoved - (count - i));
    }
  }

  /** The mirror of {@link #growFront}, which uses the room after the stretch. */
  static void growBack(long[] run, int start, int end, long[] few, int count) {
    int unmoved = end;
    for (int i = count - 1; i >= 0; i--) {
      unmoved = moveUpAbove(run, start, unmoved, few[i], i + 1);
      Run.move(few, i, run, unmoved + i);
    }
  }

  /**
   * Moves those entries of a stretch that are below the key down by {@code gap}, and returns the
   * index of the first that stays.
   */
  public static int moveDownBelow(long[] run, int start, int end, long key, int gap) {
    if (end - start > SHORT_STRETCH && run[start + SHORT_STRETCH] < key) {
      // The key has a smaller one below it, so subtracting 1 cannot overflow.
      int index = firstAbove(run, start + SHORT_STRETCH, end, key - 1);
      Run.copy(run, start, run, start - gap, index - start);
      return index;
    }
    int index = start;
    for (; index < end && run[index] < key; index++) {
      Run.move(run, index, run, index - gap);
    }
    return index;
  }

  /**
   * Moves those entries of a stretch that are above the key up by {@code gap}, and returns the
   * index that the first of them had.
   */
  private static int moveUpAbove(long[] run, int start, int end, long key, int gap) {
    if (end - start > SHORT_STRETCH && run[end - SHORT_STRETCH] > key) {
      int index = firstAbove(run, start, end - SHORT_STRETCH, key);
      Run.copy(run, index, run, index + gap, end - index);
      return index;
    }
    int index = end;
    for (; index > start && run[index - 1] > key; index--) {
      Run.move(run, index - 1, run, index - 1 + gap);
    }
    return index;
  }

  /** Returns the first index of a stretch, which is not empty, with a larger key; or its end. */
  public static int firstAbove(long[] run, int start, int end, long key) {
    int base = start;
    for (int span = end - start; span > 1; ) {
      int half = span >> 1;
      base += half & (key < run[base + half] ? 0 : -1);
      span -= half;
    }
    return base + (key < run[base] ? 0 : 1);
  }
}
