package io.concurrentpq.partition.internal;

import io.concurrentpq.partition.internal.directory.LeafIndex;
import io.concurrentpq.partition.internal.directory.PositionSet;
import java.util.Arrays;

/** The steps on ranked leaves that call the comparator. Each compares first and moves after. */
final class ComparingSteps<V> {
  private static final int NO_HEIR = -1;

  /** From this length on, a leaf is worth a better pivot and a pass that fetches its values. */
  private static final int LONG = 256;

  /** After so many lopsided splits in a row, chance is no longer the likely cause. */
  private static final int MOST_LOPSIDED = 3;

  /** A leaf no longer than this is searched for its least or greatest entry, and not split. */
  final int scanned;

  private final ComparingPartition<V> owner;
  private final LeafStore store;

  /** How many splits in a row have left one part with under an eighth of the entries. */
  private int lopsided;

  ComparingSteps(ComparingPartition<V> owner) {
    this.owner = owner;
    this.store = owner.store;
    this.scanned = Math.min(store.shortest, 12);
  }

  /** Returns the rank of the highest leaf whose bound is not above the value, or the count. */
  int rankFor(long arrival, Object value) {
    LeafIndex<Leaf> index = store.index;
    if (owner.compareWithBound(arrival, value, index, index.count - 1) < 0) {
      return index.count;
    }
    int rank = 0;
    for (int span = index.count; span > 1; span -= span >> 1) {
      int half = span >> 1;
      rank += half & (owner.compareWithBound(arrival, value, index, rank + half - 1) >> 31);
    }
    return rank;
  }

  /**
   * The bound stays, and is not compared. The least of the higher part becomes its bound. Whatever
   * the comparator answers, a few splits in a row shorten a leaf by a fixed share.
   */
  void split(int rank) {
    Leaf leaf = store.index.leaves[rank];
    store.prepareToDivide(leaf);
    int count = leaf.count;
    if (count > 2 * LONG) {
      store.fetch(leaf);
    }
    int low = lopsided < MOST_LOPSIDED ? partRoundPivot(leaf) : partBySorting(leaf);
    lopsided = Math.min(low, count - low) < count / 8 ? lopsided + 1 : 0;
    int bound = store.highs[0];
    store.divide(rank, low, leaf.key(bound), owner.measureOf(leaf.items[bound]));
  }

  /** Fills the store's two lists of indexes, and returns the length of the lower one. */
  private int partRoundPivot(Leaf leaf) {
    int count = leaf.count;
    int middle =
        count < LONG
            ? medianOfThree(leaf)
            : median(leaf, medianOfThree(leaf), medianOfThree(leaf), medianOfThree(leaf));
    Object pivot = owner.measureOf(leaf.items[middle]);
    long arrival = leaf.key(middle);
    short[] lows = store.lows;
    short[] highs = store.highs;
    lows[0] = 0;
    highs[0] = (short) middle;
    int low = 1;
    int high = 1;
    for (int i = 1; i < count; i++) {
      if (i != middle) {
        lows[low] = (short) i;
        highs[high] = (short) i;
        // Asked each way round in turn, ties fall to both sides, be their answer 0, -1 or 1.
        int higher =
            (i & 1) == 0
                ? owner.compare(arrival, pivot, leaf, i) >>> 31
                : ~owner.compare(leaf, i, arrival, pivot) >>> 31;
        high += higher;
        low += 1 - higher;
      }
    }
    return low;
  }

  /** As {@link #partRoundPivot}, but into halves, at several times the cost. */
  private int partBySorting(Leaf leaf) {
    int[] sorted = MergeSort.indexes(1, leaf.count, (a, b) -> owner.compare(leaf, a, b));
    int low = leaf.count / 2;
    store.lows[0] = 0;
    for (int i = 1; i < leaf.count; i++) {
      if (i < low) {
        store.lows[i] = (short) sorted[i - 1];
      } else {
        store.highs[i - low] = (short) sorted[i - 1];
      }
    }
    // The lower part is gathered in place, which needs its indexes to ascend.
    Arrays.sort(store.lows, 0, low);
    return low;
  }

  /** Returns the index of the entry that would leave last. */
  int findLast(Leaf leaf) {
    int last = NO_HEIR;
    for (int i = 0; i < leaf.count; i++) {
      if (leaf.items[i] != null && (last == NO_HEIR || owner.compare(leaf, i, last) >= 0)) {
        last = i;
      }
    }
    return last;
  }

  /** Returns the index of the least entry after the bound that is not marked, or -1. */
  int findHeir(Leaf leaf, long[] marked) {
    store.work += leaf.count;
    int heir = NO_HEIR;
    for (int i = 1; i < leaf.count; i++) {
      if (leaf.items[i] != null
          && !PositionSet.has(marked, i)
          && (heir == NO_HEIR || owner.compare(leaf, i, heir) < 0)) {
        heir = i;
      }
    }
    return heir;
  }

  void removeBound(Leaf leaf, boolean leaving) {
    int rank = store.index.rankOf(leaf);
    if (leaf.live() > scanned) {
      // Cancelling in order takes each heir in turn, so the search for one must get shorter.
      try {
        split(rank++);
      } catch (OutOfMemoryError e) {
        rank--;
      }
    }
    int heir = findHeir(leaf, Leaf.NO_KEYS);
    owner.vacate(leaf, 0, leaving);
    succeed(rank, heir);
  }

  /** Makes the heir the bound of a leaf that has lost its own. */
  void succeed(int rank, int heir) {
    LeafIndex<Leaf> index = store.index;
    Leaf leaf = index.leaves[rank];
    if (heir == NO_HEIR) {
      index.remove(rank);
      store.discard(leaf);
      return;
    }
    Object item = leaf.items[heir];
    leaf.items[heir] = null;
    leaf.items[0] = item;
    if (store.withKeys) {
      leaf.keys[0] = leaf.keys[heir];
    }
    index.setBound(rank, leaf.key(0), owner.measureOf(item));
    if (item instanceof Node<?> node) {
      node.hint = PositionHints.of(leaf, 0);
    }
  }

  private int medianOfThree(Leaf leaf) {
    int others = leaf.count - 1;
    return median(
        leaf, 1 + store.random(others), 1 + store.random(others), 1 + store.random(others));
  }

  private int median(Leaf leaf, int a, int b, int c) {
    int lesser = owner.compare(leaf, a, b) < 0 ? a : b;
    int greater = a + b - lesser;
    if (owner.compare(leaf, greater, c) < 0) {
      return greater;
    }
    return owner.compare(leaf, lesser, c) < 0 ? c : lesser;
  }
}
