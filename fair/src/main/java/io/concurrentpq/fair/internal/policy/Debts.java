package io.concurrentpq.fair.internal.policy;

import org.jspecify.annotations.Nullable;

/**
 * The usage of keys that have gone idle, in a table of fixed size. It holds hash codes instead of
 * keys, so it keeps no key alive, but keys with the same hash code may inherit each other's usage.
 */
final class Debts {
  private static final int ROW_BITS = 8;
  private static final int ROW_LENGTH = 8;

  /** Allocated for the first debt, as most levels never have one. */
  private @Nullable Table table;

  /** A row that was written in an earlier generation counts as empty. */
  private long generation;

  private static final class Table {
    final long[] generations = new long[1 << ROW_BITS];
    final int[] hashes = new int[ROW_LENGTH << ROW_BITS];
    final int[] shares = new int[ROW_LENGTH << ROW_BITS];
    final double[] usages = new double[ROW_LENGTH << ROW_BITS];
  }

  void clear() {
    generation++;
  }

  /** Returns the usage that stands for the same debt above the floor under another share. */
  static double rescale(double usage, double floor, int oldShare, int newShare) {
    return usage <= floor || oldShare == newShare
        ? usage
        : floor + (usage - floor) * oldShare / newShare;
  }

  /** Removes and returns a key's usage under its present share, or returns the floor. */
  double take(int hash, int share, double floor) {
    int row = row(hash);
    if (table == null || table.generations[row] != generation) {
      return floor;
    }
    for (int i = row * ROW_LENGTH; i < (row + 1) * ROW_LENGTH; i++) {
      if (table.hashes[i] == hash && table.usages[i] > 0) {
        double usage = table.usages[i];
        table.usages[i] = 0;
        return Math.max(floor, rescale(usage, floor, table.shares[i], share));
      }
    }
    return floor;
  }

  /** Records a usage. Returns the one that was forgotten for lack of room, or 0. */
  double put(int hash, int share, double usage) {
    if (table == null) {
      try {
        table = new Table();
      } catch (OutOfMemoryError e) {
        return usage;
      }
    }
    int row = row(hash);
    boolean stale = table.generations[row] != generation;
    table.generations[row] = generation;
    int least = row * ROW_LENGTH;
    for (int i = least; i < (row + 1) * ROW_LENGTH; i++) {
      if (stale) {
        table.usages[i] = 0;
      } else if (table.usages[i] < table.usages[least]) {
        least = i;
      }
    }
    double forgotten = Math.min(usage, table.usages[least]);
    if (usage > forgotten) {
      table.hashes[least] = hash;
      table.shares[least] = share;
      table.usages[least] = usage;
    }
    return forgotten;
  }

  private static int row(int hash) {
    return (hash * 0x9E3779B9) >>> (Integer.SIZE - ROW_BITS);
  }
}
