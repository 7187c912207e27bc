package io.concurrentpq.partition;

import io.concurrentpq.partition.internal.KeyedPartition;

/** Reaches the setting that users have no need for. */
public final class TinyLeaves {

  private TinyLeaves() {}

  public static <V> PartitionHeap<V> heap() {
    return new PartitionHeap<>(new KeyedPartition<>(4, 1));
  }
}
