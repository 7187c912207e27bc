package io.concurrentpq.bgpq.internal.kernel;

/**
 * Merges a few entries into a long run in place, by finding where each belongs and moving the
 * stretches between them as blocks. Near the top of the tree most sort-splits are of this kind.
 */
public final class BlockMerge {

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
    int capacity = Run.capacity(low);
    int crossing = 0;
    while (high[crossing] < low[capacity - 1 - crossing]) {
      crossing++;
    }
    Run.copy(low, capacity - crossing, scratch, 0, crossing);
    growBack(low, capacity - crossing, high, crossing);
    growFront(high, crossing, scratch, crossing);
  }

  /**
   * Merges the first {@code count} entries of {@code few} with those of the run from {@code start}
   * on, using the room before them.
   */
  public static void growFront(long[] run, int start, long[] few, int count) {
    int end = Run.capacity(run);
    int unmoved = start;
    for (int i = 0; i < count; i++) {
      int gap = count - i;
      if (unmoved < end && run[unmoved] < few[i]) {
        int index = firstAbove(run, unmoved, end, few[i]);
        Run.copy(run, unmoved, run, unmoved - gap, index - unmoved);
        unmoved = index;
      }
      Run.move(few, i, run, unmoved - gap);
    }
  }

  /** The mirror of {@link #growFront}, for the entries before {@code end} and the room after. */
  private static void growBack(long[] run, int end, long[] few, int count) {
    int unmoved = end;
    for (int i = count - 1; i >= 0; i--) {
      if (unmoved > 0 && few[i] < run[unmoved - 1]) {
        int index = firstAbove(run, 0, unmoved, few[i]);
        Run.copy(run, index, run, index + i + 1, unmoved - index);
        unmoved = index;
      }
      Run.move(few, i, run, unmoved + i);
    }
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
