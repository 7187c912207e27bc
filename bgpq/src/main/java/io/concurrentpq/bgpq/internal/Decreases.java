package io.concurrentpq.bgpq.internal;

/**
 * The indexes of entries whose handles have a lower key than the heap yet knows of. Most such
 * entries are far from the front, so they can wait and be moved together, with their cache misses
 * overlapping. An index may be listed twice, or be vacated while it waits.
 */
final class Decreases {
  private static final int CAPACITY = 64;

  private int[] indexes = {};
  private int count;
  private long lowestKey = Long.MAX_VALUE;

  boolean isFull() {
    return count == CAPACITY;
  }

  /** Returns whether a waiting entry may have to leave before one with this key. */
  boolean mayPrecede(long key) {
    return lowestKey < key;
  }

  void add(int index, long key) {
    if (indexes.length == 0) {
      indexes = new int[CAPACITY];
    }
    indexes[count++] = index;
    lowestKey = Math.min(lowestKey, key);
  }

  int count() {
    return count;
  }

  int index(int i) {
    return indexes[i];
  }

  void clear() {
    count = 0;
    lowestKey = Long.MAX_VALUE;
  }
}
