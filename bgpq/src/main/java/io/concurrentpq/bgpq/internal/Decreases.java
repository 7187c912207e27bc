package io.concurrentpq.bgpq.internal;

/**
 * The slots of entries whose handles have a lower key than the heap yet knows of. Most such entries
 * are far from the front, so they can wait and be moved together, with their cache misses
 * overlapping. A slot may be listed twice, or be vacated while it waits.
 */
final class Decreases {
  private static final int CAPACITY = 64;

  private int[] slots = {};
  private int count;
  private long lowestKey = Long.MAX_VALUE;

  boolean isFull() {
    return count == CAPACITY;
  }

  /** Returns whether a waiting entry may have to leave before one with this key. */
  boolean mayPrecede(long key) {
    return lowestKey < key;
  }

  void add(int slot, long key) {
    if (slots.length == 0) {
      slots = new int[CAPACITY];
    }
    slots[count++] = slot;
    lowestKey = Math.min(lowestKey, key);
  }

  int count() {
    return count;
  }

  int slot(int index) {
    return slots[index];
  }

  void clear() {
    count = 0;
    lowestKey = Long.MAX_VALUE;
  }
}
