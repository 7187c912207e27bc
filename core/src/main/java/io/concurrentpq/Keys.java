package io.concurrentpq;

import io.concurrentpq.internal.LockWaitsIntegration;

/**
 * Static methods that convert other kinds of priority to {@code long} keys, and back. They work
 * wherever this library takes a {@code long} key or priority.
 *
 * <pre>{@code
 * queue.insert(Keys.ofDouble(0.25), job);           // a fractional priority
 * queue.insert(Keys.descending(score), job);        // the highest score first
 * queue.insert(Keys.ofInts(level, sequence), job);  // by level, and then by sequence
 * }</pre>
 *
 * <p>Use only one kind of key in a queue, because keys of different kinds have no meaningful order.
 */
public final class Keys {

  private Keys() {}

  /**
   * Converts a {@code double} to a key. The keys have the same order as {@link Double#compare}
   * gives their arguments, so {@code -0.0} comes before {@code 0.0}, and NaN comes last.
   *
   * @param priority any {@code double}
   * @return the key
   * @see #toDouble
   */
  public static long ofDouble(double priority) {
    return mirrorNegatives(Double.doubleToLongBits(priority));
  }

  /**
   * Returns the {@code double} from which {@link #ofDouble} made a key.
   *
   * @param key a result of {@code ofDouble}
   * @return the original priority
   */
  public static double toDouble(long key) {
    return Double.longBitsToDouble(mirrorNegatives(key));
  }

  /**
   * Converts a priority to a key in reverse order, so that the largest priority is removed first.
   * Unlike negation, this works for every {@code long}. To recover the priority, call this method
   * again on the key.
   *
   * @param priority any {@code long}
   * @return the key
   */
  public static long descending(long priority) {
    return ~priority;
  }

  /**
   * Combines two signed {@code int} values into a key. The keys are ordered by {@code major}, and
   * then by {@code minor}.
   *
   * @param major the value that is compared first
   * @param minor the value that breaks ties
   * @return the key
   * @see #major
   * @see #minor
   */
  public static long ofInts(int major, int minor) {
    return ((long) major << Integer.SIZE) | Integer.toUnsignedLong(minor ^ Integer.MIN_VALUE);
  }

  /**
   * Returns the first of the two values from which {@link #ofInts} made a key.
   *
   * @param key a result of {@code ofInts}
   * @return the original {@code major} argument
   */
  public static int major(long key) {
    return (int) (key >> Integer.SIZE);
  }

  /**
   * Returns the second of the two values from which {@link #ofInts} made a key.
   *
   * @param key a result of {@code ofInts}
   * @return the original {@code minor} argument
   */
  public static int minor(long key) {
    return (int) key ^ Integer.MIN_VALUE;
  }

  // A double is a sign and a magnitude, so the bits of negative ones run the wrong way.
  private static long mirrorNegatives(long bits) {
    return bits < 0 ? bits ^ Long.MAX_VALUE : bits;
  }

  /**
   * Never called. This reference keeps the BlockHound integration in a minimized jar. {@code
   * Checks} has the same method, but a program that uses no queue does not reach that class.
   */
  @SuppressWarnings("UnusedMethod")
  private static Class<?> keptInMinimizedJars() {
    return LockWaitsIntegration.class;
  }
}
