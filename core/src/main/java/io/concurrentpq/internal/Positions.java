package io.concurrentpq.internal;

/** Arithmetic on a binary heap whose root is at 1 and whose node p has children 2p and 2p + 1. */
public final class Positions {

  private Positions() {}

  /** Returns the depth of a position; the root's is 0. */
  public static int level(int position) {
    return Integer.SIZE - 1 - Integer.numberOfLeadingZeros(position);
  }

  /**
   * Returns where the {@code ordinal}-th node goes, from 1, when each level fills in bit-reversed
   * order. The paths from consecutive nodes to the root then meet only near the top.
   */
  public static int bitReversed(int ordinal) {
    int level = level(ordinal);
    return level == 0 ? 1 : (1 << level) | (Integer.reverse(ordinal) >>> (Integer.SIZE - level));
  }
}
