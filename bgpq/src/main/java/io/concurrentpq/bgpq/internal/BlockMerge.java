package io.concurrentpq.bgpq.internal;

/**
 * Merges a few entries into a long run in place, by finding where each belongs and moving the
 * stretches between them as blocks. Near the top of the tree most sort-splits are of this kind.
 */
final class BlockMerge {

  private BlockMerge() {}

  /**
   * Returns whether the sort-split of two full runs would move at most a sixteenth of either to the
   * other. Beyond that, a kernel's full merge measured faster.
   */
  static boolean fewCross(SortSplit order, long[] low, long[] high) {
    int capacity = Run.capacity(low);
    int few = capacity / 16;
    return !order.precedes(high, few, low, capacity - 1 - few);
  }

  /** Does {@link SortSplit#split} for runs of which {@link #fewCross}. */
  static void split(SortSplit order, long[] low, long[] high, long[] scratch) {
    int capacity = Run.capacity(low);
    int crossing = 0;
    while (order.precedes(high, crossing, low, capacity - 1 - crossing)) {
      crossing++;
    }
    Run.copy(low, capacity - crossing, scratch, 0, crossing);
    growBack(order, low, capacity - crossing, high, crossing);
    growFront(order, high, crossing, scratch, crossing);
  }

  /**
   * Merges the first {@code count} entries of {@code few} with those of the run from {@code start}
   * on, using the room before them.
   */
  static void growFront(SortSplit order, long[] run, int start, long[] few, int count) {
    int end = Run.capacity(run);
    int unmoved = start;
    for (int i = 0; i < count; i++) {
      int gap = count - i;
      if (unmoved < end && order.precedes(run, unmoved, few, i)) {
        int place = place(order, run, unmoved, end, few, i);
        Run.copy(run, unmoved, run, unmoved - gap, place - unmoved);
        unmoved = place;
      }
      Run.move(few, i, run, unmoved - gap);
    }
  }

  /** The mirror of {@link #growFront}, for the entries before {@code end} and the room after. */
  private static void growBack(SortSplit order, long[] run, int end, long[] few, int count) {
    int unmoved = end;
    for (int i = count - 1; i >= 0; i--) {
      if (unmoved > 0 && order.precedes(few, i, run, unmoved - 1)) {
        int place = place(order, run, 0, unmoved, few, i);
        Run.copy(run, place, run, place + i + 1, unmoved - place);
        unmoved = place;
      }
      Run.move(few, i, run, unmoved + i);
    }
  }

  /**
   * Returns the first index from {@code start} whose entry follows {@code few}'s, or {@code end}.
   */
  private static int place(SortSplit order, long[] run, int start, int end, long[] few, int index) {
    int base = start;
    for (int span = end - start; span > 1; ) {
      int half = span >> 1;
      base += half & (order.precedes(few, index, run, base + half) ? 0 : -1);
      span -= half;
    }
    return base + (order.precedes(few, index, run, base) ? 0 : 1);
  }
}
