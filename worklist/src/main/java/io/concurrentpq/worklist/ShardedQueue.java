package io.concurrentpq.worklist;

import io.concurrentpq.ConcurrentPQ;
import io.concurrentpq.Consistency;
import io.concurrentpq.internal.ThreadCells;

/**
 * What the relaxed queues share: all but the choice of a shard, and {@code peek}, which would lose
 * its generic return type if it were inherited from a hidden class.
 */
abstract class ShardedQueue<V> implements ConcurrentPQ<V> {
  final Shards<V> shards;
  final ThreadCells cells;

  ShardedQueue(int shards, int threads) {
    this.shards = new Shards<>(shards);
    this.cells = new ThreadCells(threads);
  }

  @Override
  public int size() {
    return shards.size();
  }

  @Override
  public boolean isEmpty() {
    return shards.isEmpty();
  }

  @Override
  public Consistency consistency() {
    return Consistency.RELAXED;
  }
}
