package io.concurrentpq.partition.internal;

import io.concurrentpq.partition.internal.directory.LeafIndex;
import io.concurrentpq.partition.internal.directory.LeafTable;
import io.concurrentpq.partition.internal.order.Bits;
import io.concurrentpq.partition.internal.order.SortedRing;
import org.jspecify.annotations.Nullable;

/**
 * The leaves of a partition, and the steps on them that compare nothing: growing, dividing,
 * compacting and merging.
 */
final class LeafStore {
  private static final short[] NO_INDEXES = {};
  private static final int SPARES = 4;

  /** Below this size a partition has nothing worth giving back. */
  private static final int NEGLIGIBLE = 64;

  /** The leaves at each end are short on purpose, and are not merged. */
  private static final int ENDS = 4;

  /** How many neighbours a merge considers, and how many leaves any partition may have. */
  private static final int WINDOW = 32;

  /** The capacity of a leaf in a large partition. */
  final int longest;

  /** A leaf no longer than this is scanned or sorted, and not split. */
  final int shortest;

  final boolean withKeys;

  LeafTable<Leaf> table = new LeafTable<>();
  LeafIndex<Leaf> index = new LeafIndex<>(Leaf.NONE);

  /** The capacity of a leaf at the present size. */
  int capacity;

  /** About the largest size since the last reset, or 0 if that is negligible. */
  int peak;

  /** Whether there may be nodes, which must be told when they move. */
  boolean hinting;

  long work;

  /** The id of the leaf in which a search by identity last succeeded. */
  int lastFound;

  /** The indexes of the two parts of a leaf that is being divided. */
  short[] lows = NO_INDEXES;

  short[] highs = NO_INDEXES;

  /** Keeps the loads that only fetch from being optimised away. */
  int sink;

  private final @Nullable Leaf[] spares = new Leaf[SPARES];
  private int spareCount;
  private long random;

  /** {@code longest} is a power of two from 4. */
  LeafStore(int longest, boolean withKeys, long seed) {
    this.longest = longest;
    this.shortest = Math.min(longest / 2, 32);
    this.withKeys = withKeys;
    this.capacity = 2 * shortest;
    this.random = seed;
  }

  /** Returns a seed that no caller can tell from the keys. */
  static long secretSeed() {
    return System.nanoTime();
  }

  int random(int bound) {
    random = random * 0xd1342543de82ef95L + 1;
    return (int) (((random >>> Integer.SIZE) * bound) >>> Integer.SIZE);
  }

  /**
   * Suits the leaves to the size. A leaf becomes the front, where the shifts per insert grow with
   * its length squared over the size.
   */
  void tune(int size) {
    int wanted = Bits.powerOfTwoFrom(8 * (int) Math.sqrt(size));
    capacity = Math.max(2 * shortest, Math.min(wanted, longest));
    peak = size < NEGLIGIBLE ? peak : Math.max(peak, size);
  }

  void reset(LeafTable<Leaf> newTable, LeafIndex<Leaf> newIndex) {
    table = newTable;
    index = newIndex;
    lows = NO_INDEXES;
    highs = NO_INDEXES;
    peak = 0;
    lastFound = 0;
    while (spareCount > 0) {
      spares[--spareCount] = null;
    }
  }

  Leaf newLeaf(int room) {
    return new Leaf(room, withKeys);
  }

  /** Returns a leaf that has a number but no rank. */
  Leaf unranked(int room) {
    Leaf leaf = newLeaf(room);
    table.reserve();
    table.add(leaf);
    return leaf;
  }

  /** Returns an empty leaf for so many entries and more, with room for it in the tables. */
  Leaf leafFor(int entries) {
    table.reserve();
    index.reserve();
    int room = roomFor(entries);
    while (room == capacity && spareCount > 0) {
      Leaf spare = spares[--spareCount];
      spares[spareCount] = null;
      if (spare != null && spare.items.length == room) {
        return spare;
      }
    }
    return newLeaf(room);
  }

  /** Ranks a leaf that {@link #leafFor} gave. */
  void rank(int rank, Leaf leaf, long boundKey, @Nullable Object boundValue) {
    table.add(leaf);
    index.insert(rank, leaf, boundKey, boundValue);
    moved(leaf, 0);
  }

  /** Lets go of a leaf that holds no item and has no rank. */
  void discard(Leaf leaf) {
    table.remove(leaf);
    if (spareCount < SPARES && leaf.items.length == capacity) {
      leaf.count = 0;
      leaf.dead = 0;
      leaf.lastAmong = Leaf.UNKNOWN;
      leaf.weighedAt = Leaf.UNKNOWN;
      spares[spareCount++] = leaf;
    }
  }

  /** Makes room in a full leaf, and returns true, unless that takes a split. */
  boolean widen(Leaf leaf, int size) {
    tune(size);
    if (4 * leaf.dead > leaf.count) {
      squeeze(leaf);
    } else if (leaf.count < capacity) {
      leaf.resize(Math.min(4 * leaf.count, capacity), withKeys);
    } else {
      return false;
    }
    return true;
  }

  void squeeze(Leaf leaf) {
    if (leaf.dead > 0) {
      leaf.squeeze();
      moved(leaf, 0);
    }
  }

  /** Readies a leaf, and the two lists of indexes, for {@link #divide}. */
  void prepareToDivide(Leaf leaf) {
    if (leaf.dead > 0) {
      leaf.squeeze();
    }
    if (highs.length <= leaf.count) {
      lows = new short[leaf.items.length + 1];
      highs = new short[leaf.items.length + 1];
    }
  }

  /** Keeps the first {@code low} of {@link #lows} in a leaf, and makes the rest the next higher. */
  void divide(int rank, int low, long boundKey, @Nullable Object boundValue) {
    Leaf leaf = index.leaves[rank];
    int high = leaf.count - low;
    // What is split off the lowest leaf leaves soon, so a spare will do however long it is.
    boolean passing = rank == index.count - 1 && spareCount > 0;
    Leaf higher = leafFor(passing ? Math.max(high, capacity / 2) : high);
    higher.gather(leaf, highs, high);
    leaf.gather(leaf, lows, low);
    rank(rank, higher, boundKey, boundValue);
    moved(leaf, 0);
  }

  /** Frees the room of a leaf that is mostly dead. */
  void compact(Leaf leaf, int size) {
    if (leaf.live() == 0) {
      int rank = index.rankOf(leaf);
      // Keys on their way to the lowest leaf still need its bound.
      if (rank < index.count - 1) {
        index.remove(rank);
        discard(leaf);
        return;
      }
    }
    squeeze(leaf);
    if (leaf.items.length > Math.max(3 * leaf.count, 2 * shortest)) {
      leaf.resize(Bits.powerOfTwoFrom(leaf.count + leaf.count / 2), withKeys);
    }
    tune(size);
    if (isFragmented(size)) {
      mergeNear(index.rankOf(leaf), size);
    }
  }

  /** Merges short neighbours round a rank, while there are far more leaves than the size needs. */
  void mergeNear(int rank, int size) {
    tune(size);
    for (int merges = 0; merges < ENDS && isFragmented(size); merges++) {
      int best = Leaf.UNKNOWN;
      int fewest = capacity / 2 + 1;
      int end = Math.min(rank + WINDOW, index.count - ENDS - 1);
      for (int high = Math.max(rank - WINDOW, ENDS); high < end; high++) {
        int both = index.leaves[high].live() + index.leaves[high + 1].live();
        if (both < fewest) {
          fewest = both;
          best = high;
        }
      }
      if (best == Leaf.UNKNOWN) {
        return;
      }
      mergeIntoLower(best);
    }
  }

  /** Loads the headers of a leaf's values in short loops, where their cache misses overlap. */
  void fetch(Leaf leaf) {
    @Nullable Object[] items = leaf.items;
    int found = 0;
    for (int i = 0; i < leaf.count; i++) {
      found += items[i] instanceof SortedRing ? 1 : 0;
    }
    for (int i = 0; i < leaf.count && hinting; i++) {
      found += (items[i] instanceof Node<?> node && node.value instanceof SortedRing) ? 1 : 0;
    }
    sink = found;
  }

  /** Accounts for the entries of a leaf from {@code start} on having moved. */
  void moved(Leaf leaf, int start) {
    work += leaf.count - start;
    if (hinting) {
      PositionHints.renew(leaf, start);
    }
  }

  private boolean isFragmented(int size) {
    return index.count > WINDOW + size / (capacity / 4);
  }

  private void mergeIntoLower(int rank) {
    Leaf higher = index.leaves[rank];
    Leaf lower = index.leaves[rank + 1];
    squeeze(lower);
    int start = lower.count;
    if (start + higher.live() > lower.items.length) {
      lower.resize(Bits.powerOfTwoFrom(start + higher.live()), withKeys);
    }
    lower.appendAll(higher);
    index.remove(rank);
    table.remove(higher);
    moved(lower, start);
  }

  private int roomFor(int entries) {
    int ample = Bits.powerOfTwoFrom(Math.max(entries + entries / 2, shortest));
    return entries >= capacity
        ? Bits.powerOfTwoFrom(entries)
        : 8 * entries > capacity ? capacity : Math.min(ample, capacity);
  }
}
