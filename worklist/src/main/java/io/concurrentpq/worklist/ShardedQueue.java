package io.concurrentpq.worklist;

import io.concurrentpq.ConcurrentPQ;
import io.concurrentpq.Consistency;
import io.concurrentpq.internal.ThreadCells;

/**
 * The state and methods that the relaxed queues share. Each subclass declares {@code peek} itself,
 * because a method inherited from a package-private class would lose its generic return type.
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
