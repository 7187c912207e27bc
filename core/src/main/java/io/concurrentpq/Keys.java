package io.concurrentpq;

import io.concurrentpq.internal.LockWaitsIntegration;

/** Maps other priorities onto {@code long} keys of the same order, and back. */
public final class Keys {

  private Keys() {}

  /** Returns a key ordered as {@link Double#compare} orders: -0.0 before 0.0, and NaN last. */
  public static long ofDouble(double priority) {
    return mirrorNegatives(Double.doubleToLongBits(priority));
  }

  /** Reverses {@link #ofDouble}. */
  public static double toDouble(long key) {
    return Double.longBitsToDouble(mirrorNegatives(key));
  }

  /** Returns a key under which the largest priority leaves first. It is its own inverse. */
  public static long descending(long priority) {
    return ~priority;
  }

  /** Returns a key ordered by {@code major} and then by {@code minor}, both signed. */
  public static long ofInts(int major, int minor) {
    return ((long) major << Integer.SIZE) | Integer.toUnsignedLong(minor ^ Integer.MIN_VALUE);
  }

  /** Returns the first argument of {@link #ofInts}. */
  public static int major(long key) {
    return (int) (key >> Integer.SIZE);
  }

  /** Returns the second argument of {@link #ofInts}. */
  public static int minor(long key) {
    return (int) key ^ Integer.MIN_VALUE;
  }

  // A double is a sign and a magnitude, so the bits of negative ones run the wrong way.
  private static long mirrorNegatives(long bits) {
    return bits < 0 ? bits ^ Long.MAX_VALUE : bits;
  }

  /**
   * Never called. It does what its namesake in {@code Checks} does, for a program with no queue.
   */
  @SuppressWarnings("UnusedMethod")
  private static Class<?> keptInMinimizedJars() {
    return LockWaitsIntegration.class;
  }
}
