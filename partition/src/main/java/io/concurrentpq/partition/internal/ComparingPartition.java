package io.concurrentpq.partition.internal;

import static java.util.Objects.requireNonNull;

import io.concurrentpq.partition.internal.directory.LeafIndex;
import io.concurrentpq.partition.internal.directory.LeafTable;
import io.concurrentpq.partition.internal.directory.PositionSet;
import io.concurrentpq.partition.internal.order.Bits;
import java.util.Comparator;
import org.jspecify.annotations.Nullable;

/**
 * A partition under a comparator. While it is small it is all front.
 *
 * @param <V> the type of the values
 */
public final class ComparingPartition<V> extends Partition<V> {
  /*
   * A leaf's bound is its least entry, kept at index 0: a caller may change a value once it has left, so
   * nothing else could serve. With FIFO ties a leaf's keys number the arrivals, and break ties.
   *
   * Comparisons only ever choose where an entry goes. So an order that is broken, or values that change
   * while queued, cannot lose an entry or make a call handle more than a few leaves.
   */

  public static final int LONGEST_LEAF = 2048;

  /** Up to this many leaves' worth, one tournament is faster than distributing. */
  private static final int SMALL_LEAVES = 8;

  private final Comparator<Object> comparator;

  /** Whether the comparator is given nodes, and not their values. */
  private boolean byNode;

  private final ComparingSteps<V> steps;

  /** The capacity of a front that stands alone, and of one that has leaves behind it. */
  private final int largestFront;

  private final int usualFront;

  private Tournament<V> tournament;
  long nextArrival;

  /** A tournament cannot tell its last entry, so once that is wanted there are always leaves. */
  private boolean doubleEnded;

  public ComparingPartition(Comparator<? super V> comparator, boolean fifoTies) {
    this(comparator, fifoTies, LONGEST_LEAF, LeafStore.secretSeed());
  }

  /** For tests, which want short leaves and repeatable pivots. */
  @SuppressWarnings("unchecked")
  public ComparingPartition(
      Comparator<? super V> comparator, boolean fifoTies, int longestLeaf, long seed) {
    super(new LeafStore(longestLeaf, fifoTies, seed));
    this.comparator = (Comparator<Object>) comparator;
    steps = new ComparingSteps<>(this);
    largestFront = SMALL_LEAVES * longestLeaf;
    usualFront = Math.max(longestLeaf / 4, 4);
    front.resize(4, fifoTies);
    tournament = new Tournament<>(this, front, 4, PositionSet.none());
  }

  /** Returns a partition with FIFO ties that compares nodes. Each entry needs one. */
  @SuppressWarnings("unchecked")
  public static <V> Partition<V> ofNodes(Comparator<Node<?>> order) {
    ComparingPartition<V> partition = new ComparingPartition<>((Comparator<V>) order, true);
    partition.byNode = true;
    return partition;
  }

  @Override
  public long first() {
    if (aside != null) {
      restoreAside();
    }
    if (tournament.champion() == Tournament.NOBODY && size > 0) {
      try {
        refill();
      } catch (OutOfMemoryError e) {
        // Taking entries is how a program gets its memory back, and the lowest bound will do.
      }
    }
    return firstUndisturbed();
  }

  @Override
  public long firstUndisturbed() {
    int champion = tournament.champion();
    if (champion != Tournament.NOBODY) {
      return LeafTable.position(front, champion);
    } else if (store.index.count > 0) {
      return LeafTable.position(store.index.lowest(), 0);
    }
    for (int i = 0; aside != null && i < aside.count; i++) {
      if (aside.items[i] != null) {
        return LeafTable.position(aside, i);
      }
    }
    return NOWHERE;
  }

  @Override
  public long lastBesideAside() {
    doubleEnded = true;
    LeafIndex<Leaf> index = store.index;
    if (index.count == 0) {
      if (front.live() == 0) {
        return NOWHERE;
      } else if (front.count <= steps.scanned) {
        return LeafTable.position(front, steps.findLast(front));
      }
      spill();
    }
    while (index.leaves[0].lastAmong != index.leaves[0].count) {
      Leaf leaf = index.leaves[0];
      if (leaf.live() > steps.scanned) {
        steps.split(0);
        store.mergeNear(0, size);
      } else {
        leaf.last = steps.findLast(leaf);
        leaf.lastAmong = leaf.count;
      }
    }
    return LeafTable.position(index.leaves[0], index.leaves[0].last);
  }

  @Override
  public boolean precedes(long key, V value, long otherKey, V other) {
    return comparator.compare(value, other) < 0;
  }

  @Override
  public void replaceBesideAside(Node<V> node, long key, V value) {
    rerank(node, keyForNew(key), value);
  }

  /** The node is ranked again, because the old value may be a leaf's bound. */
  @Override
  public void replaceWithTie(Node<V> node, V value) {
    rerank(node, store.withKeys ? keyAt(positionOf(node)) : 0, value);
  }

  private void rerank(Node<V> node, long arrival, V value) {
    // Out first: the value may be the old one, changed in place, and must not be a measure.
    long position = positionOf(node);
    if (store.table.at(position) != aside) {
      setAside(position);
      position = positionOf(node);
    }
    Leaf from = requireNonNull(aside);
    int index = LeafTable.index(position);
    node.hint = rank(arrival, value, node);
    node.value = value;
    from.items[index] = null;
    from.dead++;
  }

  @Override
  long keyForNew(long key) {
    return nextArrival++;
  }

  @Override
  int rank(long arrival, V ranked, Object item) {
    Object value = byNode ? item : ranked;
    while (true) {
      LeafIndex<Leaf> index = store.index;
      int rank = index.count == 0 ? 0 : steps.rankFor(arrival, value);
      if (rank < index.count) {
        Leaf leaf =
            index.leaves[rank].isFull() ? makeRoom(rank, arrival, value) : index.leaves[rank];
        int hint = PositionHints.of(leaf, leaf.count);
        leaf.append(arrival, item);
        return hint;
      } else if (front.live() < tournament.capacity()) {
        return tournament.add(arrival, value, item);
      }
      makeRoomInFront();
    }
  }

  @Override
  void detach(Leaf leaf, int index, boolean leaving) {
    if (leaf == front) {
      tournament.remove(index, leaving);
    } else if (leaf.ranked && index == 0) {
      steps.removeBound(leaf, leaving);
    } else {
      vacate(leaf, index, leaving);
    }
    try {
      tidy(leaf);
    } catch (OutOfMemoryError e) {
      // The entry has left, and the caller must learn that. A later call tidies up.
    }
  }

  @Override
  void removeMarked(Leaf[] pages, PositionSet marks) {
    LeafIndex<Leaf> index = store.index;
    int[] heirs = new int[index.count];
    for (int rank = 0; rank < index.count; rank++) {
      long[] marked = marks.of(index.leaves[rank]);
      heirs[rank] = PositionSet.has(marked, 0) ? steps.findHeir(index.leaves[rank], marked) : 0;
    }
    Tournament<V> replayed =
        marks.of(front).length == 0
            ? tournament
            : new Tournament<>(this, front, tournament.capacity(), marks);
    vacateAll(pages, marks);
    tournament = replayed;
    for (int rank = index.count - 1; rank >= 0; rank--) {
      if (heirs[rank] != 0) {
        steps.succeed(rank, heirs[rank]);
      }
    }
  }

  @Override
  void copyFront(Leaf to) {
    int champion = tournament.champion();
    if (champion != Tournament.NOBODY) {
      to.append(front.key(champion), front.items[champion]);
      to.appendRange(front, 0, champion);
      to.appendRange(front, champion + 1, front.count);
    }
  }

  @Override
  void restart(Leaf all) {
    Leaf empty = store.newLeaf(4);
    Tournament<V> none = new Tournament<>(this, empty, 4, PositionSet.none());
    LeafIndex<Leaf> index = new LeafIndex<>(Leaf.NONE);
    if (all.count > 0) {
      index.reserve();
    }
    forgetLeaves(empty, new LeafTable<>(), index);
    tournament = none;
    store.tune(all.count);
    if (all.count > 0) {
      store.rank(0, all, all.key(0), measureOf(all.items[0]));
    }
  }

  /** Returns what the comparator is given for an item. */
  Object measureOf(@Nullable Object item) {
    return requireNonNull(
        nodes != 0 && !byNode && item instanceof Node<?> node ? node.value : item);
  }

  /** Orders a value against an entry of a leaf. */
  int compare(long arrival, Object value, Leaf leaf, int index) {
    int order = comparator.compare(value, measureOf(leaf.items[index]));
    return store.withKeys && order == 0 ? Long.compare(arrival, leaf.keys[index]) : order;
  }

  int compare(Leaf leaf, int index, long arrival, Object value) {
    int order = comparator.compare(measureOf(leaf.items[index]), value);
    return store.withKeys && order == 0 ? Long.compare(leaf.keys[index], arrival) : order;
  }

  int compare(Leaf leaf, int index, int other) {
    int order = comparator.compare(measureOf(leaf.items[index]), measureOf(leaf.items[other]));
    return store.withKeys && order == 0 ? Long.compare(leaf.keys[index], leaf.keys[other]) : order;
  }

  /** Orders a value against the bound of a rank. */
  int compareWithBound(long arrival, Object value, LeafIndex<Leaf> index, int rank) {
    int order = comparator.compare(value, requireNonNull(index.values[rank]));
    return store.withKeys && order == 0 ? Long.compare(arrival, index.keys[rank]) : order;
  }

  /**
   * Returns the leaf of this rank, or a part of it, with room for the value. A new search could be
   * sent from one full leaf to the next by a comparator that contradicts itself.
   */
  private Leaf makeRoom(int fullRank, long arrival, Object value) {
    LeafIndex<Leaf> index = store.index;
    int rank = fullRank;
    while (index.leaves[rank].isFull() && !store.widen(index.leaves[rank], size)) {
      steps.split(rank);
      rank += compareWithBound(arrival, value, index, rank) < 0 ? 1 : 0;
    }
    return index.leaves[rank];
  }

  private void makeRoomInFront() {
    store.tune(size);
    int capacity = tournament.capacity();
    if (capacity >= (store.index.count == 0 && !doubleEnded ? largestFront : usualFront)) {
      spill();
      return;
    }
    if (front.items.length == capacity) {
      front.resize(2 * capacity, store.withKeys);
    }
    tournament = new Tournament<>(tournament);
  }

  /** The whole front becomes the lowest leaf, with its champion for a bound. */
  private void spill() {
    store.tune(size);
    Leaf leaf = store.leafFor(front.live());
    copyFront(leaf);
    Leaf empty = store.newLeaf(4);
    Tournament<V> none = new Tournament<>(this, empty, 4, PositionSet.none());
    store.table.remove(front);
    store.table.add(empty);
    front = empty;
    tournament = none;
    store.rank(store.index.count, leaf, leaf.key(0), measureOf(leaf.items[0]));
    store.mergeNear(store.index.count, size);
  }

  private void refill() {
    store.tune(size);
    boolean small = size <= largestFront / 4 && !doubleEnded;
    if (small && store.index.count > 1) {
      Leaf all = store.newLeaf(Bits.powerOfTwoFrom(size));
      copyTo(all);
      restart(all);
    }
    LeafIndex<Leaf> index = store.index;
    while (!small && index.lowest().live() > (index.count == 1 ? steps.scanned : usualFront)) {
      steps.split(index.count - 1);
    }
    Leaf leaf = index.lowest();
    store.squeeze(leaf);
    store.work += leaf.count;
    int capacity = tournament.capacity();
    if (leaf.count <= capacity && capacity <= Math.min(64 * leaf.count, leaf.items.length)) {
      tournament.reload(leaf);
    } else {
      tournament =
          new Tournament<>(this, leaf, Bits.powerOfTwoFrom(leaf.count), PositionSet.none());
    }
    index.remove(index.count - 1);
    store.discard(front);
    front = leaf;
  }
}
