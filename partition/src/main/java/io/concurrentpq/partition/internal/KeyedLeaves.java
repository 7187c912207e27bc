package io.concurrentpq.partition.internal;

import io.concurrentpq.internal.Headroom;

/** The steps on one leaf that compare keys. All are stable. */
final class KeyedLeaves {
  private static final int SAMPLE = 9;

  private final Shelf shelf;
  private final LeafSort leafSort = new LeafSort();
  private short[] sorted = {};

  KeyedLeaves(Shelf shelf) {
    this.shelf = shelf;
  }

  /** Notes the entry that would leave last. */
  static void findLast(Leaf leaf) {
    int last = 0;
    long greatest = Long.MIN_VALUE;
    for (int i = 0; i < leaf.count; i++) {
      if (leaf.items[i] != null && leaf.keys[i] >= greatest) {
        greatest = leaf.keys[i];
        last = i;
      }
    }
    leaf.last = last;
    leaf.lastAmong = leaf.count;
  }

  /** Gives a full leaf more room, or a new neighbour at its rank. */
  void makeRoom(int rank, long key, int size) {
    Leaf leaf = shelf.index.leaves[rank];
    if (shelf.widen(leaf, size)) {
      return;
    }
    long lastKey = leaf.keys[leaf.count - 1];
    if (key >= lastKey && leaf.isSorted()) {
      // Rising or equal keys would never come back to fill a lower half.
      Leaf successor = shelf.leafFor(shelf.capacity / 2);
      Headroom.shallow();
      shelf.rank(rank, successor, lastKey, null);
    } else {
      split(rank);
    }
  }

  /** Ties with the pivot fall to either side by their arrival, so equal keys split evenly too. */
  void split(int rank) {
    Leaf leaf = shelf.index.leaves[rank];
    shelf.prepareToDivide(leaf);
    long[] keys = leaf.keys;
    short[] lows = shelf.lows;
    short[] highs = shelf.highs;
    int middle = pivot(keys, leaf.count);
    long pivot = keys[middle];
    int low = 0;
    for (int i = 0; i < middle; i++) {
      lows[low] = (short) i;
      highs[i - low] = (short) i;
      low += 1 - Bits.below(pivot, keys[i]);
    }
    for (int i = middle; i < leaf.count; i++) {
      lows[low] = (short) i;
      highs[i - low] = (short) i;
      low += Bits.below(keys[i], pivot);
    }
    shelf.divide(rank, low, pivot, null);
  }

  /** Works out a leaf's order for {@link #handOver}. Returns false if it is better split. */
  boolean sort(Leaf leaf) {
    shelf.squeeze(leaf);
    shelf.work += leaf.count;
    if (sorted.length < ringRoom(leaf)) {
      sorted = new short[leaf.items.length];
    }
    if (!leaf.isSorted()) {
      return leafSort.sort(leaf, sorted);
    }
    for (int i = 0; i < leaf.count; i++) {
      sorted[i] = (short) i;
    }
    return true;
  }

  void handOver(Leaf leaf, Ring ring) {
    short[] spent = ring.order;
    ring.adopt(leaf, sorted, ringRoom(leaf));
    sorted = spent;
  }

  private int ringRoom(Leaf leaf) {
    return Math.min(leaf.items.length, Bits.powerOfTwoFrom(leaf.count + shelf.shortest));
  }

  /**
   * Returns the index of the median of a sample, which has one random entry from each stretch of
   * the leaf. It is never the least entry, so both parts get some.
   */
  private int pivot(long[] keys, int count) {
    short[] sample = shelf.lows;
    int samples = Math.min(count, count < 16 * SAMPLE ? 3 : SAMPLE);
    int stretch = count / samples;
    for (int taken = 0; taken < samples; taken++) {
      int index = taken * stretch + shelf.random(stretch);
      int hole = taken;
      for (; hole > 0 && keys[sample[hole - 1]] > keys[index]; hole--) {
        sample[hole] = sample[hole - 1];
      }
      sample[hole] = (short) index;
    }
    return sample[samples / 2];
  }
}
