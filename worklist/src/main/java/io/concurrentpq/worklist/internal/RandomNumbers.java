package io.concurrentpq.worklist.internal;

/**
 * Random numbers whose state is one field of the caller's, so that a simulation repeats exactly.
 */
final class RandomNumbers {

  private RandomNumbers() {}

  /** Steps a linear congruential generator, with Knuth's multiplier. */
  static long next(long state) {
    return state * 6364136223846793005L + 1;
  }

  /** Returns a number from 0 to {@code bound - 1}, from the state's high bits. */
  static int below(int bound, long state) {
    return (int) (((state >>> 32) * bound) >>> 32);
  }
}
