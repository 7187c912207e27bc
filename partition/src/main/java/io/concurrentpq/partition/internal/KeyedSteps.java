package io.concurrentpq.partition.internal;

import io.concurrentpq.partition.internal.order.Bits;
import io.concurrentpq.partition.internal.order.KeySort;
import io.concurrentpq.partition.internal.order.SortedRing;

/** The steps on one leaf that compare keys. All are stable. */
final class KeyedSteps {
  private static final int SAMPLE = 9;

  private final LeafStore store;

  KeyedSteps(LeafStore store) {
    this.store = store;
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
    Leaf leaf = store.index.leaves[rank];
    if (store.widen(leaf, size)) {
      return;
    }
    long lastKey = leaf.keys[leaf.count - 1];
    if (key >= lastKey && KeySort.isSorted(leaf.keys, leaf.count)) {
      // Rising or equal keys would never come back to fill a lower half.
      Leaf successor = store.leafFor(store.capacity / 2);
      store.rank(rank, successor, lastKey, null);
    } else {
      split(rank);
    }
  }

  /** Ties with the pivot fall to either side by their arrival, so equal keys split evenly too. */
  void split(int rank) {
    Leaf leaf = store.index.leaves[rank];
    store.prepareToDivide(leaf);
    long[] keys = leaf.keys;
    short[] lows = store.lows;
    short[] highs = store.highs;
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
    store.divide(rank, low, pivot, null);
  }

  /** Works out a leaf's order for {@link #handOver}. Returns false if it is better split. */
  boolean sort(Leaf leaf, SortedRing ring) {
    store.squeeze(leaf);
    store.work += leaf.count;
    return ring.prepare(leaf.keys, leaf.count, ringRoom(leaf));
  }

  /** Puts a sorted leaf under the ring, whose free turns count as the leaf's dead. */
  void handOver(Leaf leaf, SortedRing ring) {
    int room = ringRoom(leaf);
    ring.adopt(leaf.count, room);
    leaf.dead += room - leaf.count;
    leaf.count = room;
  }

  private int ringRoom(Leaf leaf) {
    return Math.min(leaf.items.length, Bits.powerOfTwoFrom(leaf.count + store.shortest));
  }

  /**
   * Returns the index of the median of a sample, which has one random entry from each stretch of
   * the leaf. It is never the least entry, so both parts get some.
   */
  private int pivot(long[] keys, int count) {
    short[] sample = store.lows;
    int samples = Math.min(count, count < 16 * SAMPLE ? 3 : SAMPLE);
    int stretch = count / samples;
    for (int taken = 0; taken < samples; taken++) {
      int index = taken * stretch + store.random(stretch);
      int hole = taken;
      for (; hole > 0 && keys[sample[hole - 1]] > keys[index]; hole--) {
        sample[hole] = sample[hole - 1];
      }
      sample[hole] = (short) index;
    }
    return sample[samples / 2];
  }
}
