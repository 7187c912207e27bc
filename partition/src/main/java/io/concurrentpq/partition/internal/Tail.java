package io.concurrentpq.partition.internal;

import io.concurrentpq.partition.internal.directory.LeafIndex;
import org.jspecify.annotations.Nullable;

/**
 * Measures the entries that rank strictly after a given one, and moves none. A leaf that lies
 * wholly among them needs no comparison, and is weighed only if it has changed since the last time.
 *
 * @param <V> the type of the values
 */
public final class Tail<V> {
  private final Partition<V> partition;
  private final long key;
  private final V value;
  private int countLacking;
  private long weightLacking;

  private Tail(Partition<V> partition, long key, V value, int count, long weight) {
    this.partition = partition;
    this.key = key;
    this.value = value;
    countLacking = count;
    weightLacking = Math.max(weight, 0);
  }

  /**
   * Returns whether at least so many entries, and so much {@linkplain Node#weight weight}, rank
   * after the key and value. What is set aside does not count.
   */
  public static <V> boolean reaches(
      Partition<V> partition, long key, V value, int count, long weight) {
    return new Tail<>(partition, key, value, count, weight).measure();
  }

  private boolean measure() {
    LeafIndex<Leaf> index = partition.store.index;
    int rank = 0;
    for (; rank < index.count && !isEnough() && liesAfter(index, rank); rank++) {
      countLacking -= index.leaves[rank].live();
      weightLacking -= weightLacking > 0 ? weigh(index.leaves[rank]) : 0;
    }
    sift(rank < index.count ? index.leaves[rank] : partition.front);
    sift(partition.arrivals);
    return isEnough();
  }

  private boolean isEnough() {
    return countLacking <= 0 && weightLacking <= 0;
  }

  @SuppressWarnings("unchecked")
  private boolean liesAfter(LeafIndex<Leaf> index, int rank) {
    Object bound = index.values[rank];
    if (bound == null) {
      return key < index.keys[rank];
    }
    // A value that was changed in place no longer says where its leaf lies.
    return bound == value || partition.precedes(key, value, index.keys[rank], (V) bound);
  }

  private long weigh(Leaf leaf) {
    if (leaf.weighedAt != leaf.count + leaf.dead) {
      long weight = 0;
      for (int i = 0; i < leaf.count; i++) {
        weight += weightOf(leaf.items[i]);
      }
      partition.store.work += leaf.count;
      leaf.weight = weight;
      leaf.weighedAt = leaf.count + leaf.dead;
    }
    return leaf.weight;
  }

  private void sift(@Nullable Leaf leaf) {
    for (int i = 0; leaf != null && i < leaf.count && !isEnough(); i++) {
      Object item = leaf.items[i];
      if (item != null && partition.precedes(key, value, leaf.key(i), partition.valueOf(item))) {
        countLacking--;
        weightLacking -= weightOf(item);
      }
    }
  }

  private static long weightOf(@Nullable Object item) {
    return item instanceof Node<?> node ? node.weight() : 0;
  }
}
