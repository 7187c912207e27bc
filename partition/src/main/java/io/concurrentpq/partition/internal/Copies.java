package io.concurrentpq.partition.internal;

import io.concurrentpq.partition.internal.directory.LeafIndex;
import io.concurrentpq.partition.internal.order.Bits;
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
    LeafStore store = target.store;
    store.tune(source.size);
    LeafIndex<Leaf> theirs = source.store.index;
    for (int rank = 0; rank < theirs.count; rank++) {
      append(target, theirs.leaves[rank].copy(), theirs.keys[rank], theirs.values[rank]);
    }
    if (source.front.live() > 0) {
      Leaf lowest = store.newLeaf(Bits.powerOfTwoFrom(source.front.live()));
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
    LeafStore store = target.store;
    store.table.reserve();
    store.index.reserve();
    store.rank(store.index.count, leaf, boundKey, boundValue);
    target.size += leaf.live();
  }
}
