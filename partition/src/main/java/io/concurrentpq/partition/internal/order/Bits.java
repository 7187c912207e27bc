package io.concurrentpq.partition.internal.order;

/** Arithmetic for the inner loops. */
public final class Bits {

  private Bits() {}

  /**
   * Returns 1 if {@code a < b} and otherwise 0. A comparison would become a branch whenever the JIT
   * had first met sorted keys. Halving both keeps the difference from overflowing.
   */
  public static int below(long a, long b) {
    return (int) (((a >> 1) - (b >> 1) - (~a & b & 1)) >>> 63);
  }

  /** Returns the least power of two that is at least the number, and at least 2. */
  public static int powerOfTwoFrom(int number) {
    return Integer.highestOneBit(Math.max(number, 2) - 1) << 1;
  }
}
