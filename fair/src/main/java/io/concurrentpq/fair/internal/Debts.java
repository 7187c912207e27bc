package io.concurrentpq.fair.internal;

/**
 * The usage of keys that have gone idle, in a table of fixed size. It holds hash codes in place of
 * keys, so it keeps no key alive; keys with the same hash code may inherit each other's usage.
 */
final class Debts {
  private static final int ROW_BITS = 8;
  private static final int ROW_LENGTH = 8;

  private final int[] hashes = new int[ROW_LENGTH << ROW_BITS];
  private final double[] usages = new double[ROW_LENGTH << ROW_BITS];

  /** Removes and returns a key's usage, or returns 0. */
  double take(int hash) {
    int row = row(hash);
    for (int i = row; i < row + ROW_LENGTH; i++) {
      if (hashes[i] == hash && usages[i] > 0) {
        double usage = usages[i];
        usages[i] = 0;
        return usage;
      }
    }
    return 0;
  }

  /** Records a usage. Returns the one that was forgotten for lack of room, or 0. */
  double put(int hash, double usage) {
    int row = row(hash);
    int least = row;
    for (int i = row + 1; i < row + ROW_LENGTH; i++) {
      if (usages[i] < usages[least]) {
        least = i;
      }
    }
    double forgotten = Math.min(usage, usages[least]);
    if (usage > forgotten) {
      hashes[least] = hash;
      usages[least] = usage;
    }
    return forgotten;
  }

  private static int row(int hash) {
    return ((hash * 0x9E3779B9) >>> (Integer.SIZE - ROW_BITS)) * ROW_LENGTH;
  }
}
