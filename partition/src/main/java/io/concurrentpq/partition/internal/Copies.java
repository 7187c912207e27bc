package io.concurrentpq.partition.internal;

import org.jspecify.annotations.Nullable;

/** Copies a partition leaf by leaf, which is many times faster than adding its values. */
public final class Copies {

  private Copies() {}

  /**
   * Fills a new partition from one with the same order, and returns true. It only reads that one.
   * It declines if that has nodes, which belong to it, or is in the middle of a change.
   */
  public static <V> boolean tryCopy(Partition<? extends V> source, Partition<V> target) {
    if (source.nodes != 0 || source.aside != null) {
      return false;
    }
    Shelf shelf = target.shelf;
    shelf.tune(source.size);
    Index theirs = source.shelf.index;
    for (int rank = 0; rank < theirs.count; rank++) {
      append(target, theirs.leaves[rank].copy(), theirs.keys[rank], theirs.values[rank]);
    }
    if (source.front.live() > 0) {
      Leaf lowest = shelf.newLeaf(Bits.powerOfTwoFrom(source.front.live()));
      source.copyFront(lowest);
      append(
          target,
          lowest,
          lowest.key(0),
          source instanceof KeyedPartition<?> ? null : lowest.items[0]);
    }
    Leaf arrivals = source.arrivals;
    for (int i = 0; arrivals != null && i < arrivals.count; i++) {
      if (arrivals.items[i] != null) {
        target.add(arrivals.keys[i], source.valueOf(arrivals.items[i]), null);
      }
    }
    if (source instanceof ComparingPartition<?> from
        && target instanceof ComparingPartition<V> to) {
      to.nextArrival = from.nextArrival;
    }
    return true;
  }

  private static void append(
      Partition<?> target, Leaf leaf, long boundKey, @Nullable Object boundValue) {
    Shelf shelf = target.shelf;
    shelf.leaves.reserve();
    shelf.index.reserve();
    shelf.rank(shelf.index.count, leaf, boundKey, boundValue);
    target.size += leaf.live();
  }
}
