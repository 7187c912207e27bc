package io.concurrentpq.worklist;

import io.concurrentpq.ConcurrentPQ;
import io.concurrentpq.Consistency;
import io.concurrentpq.Entry;
import io.concurrentpq.internal.Seats;
import org.jspecify.annotations.Nullable;

/** What the relaxed queues share: all but the choice of a shard. */
abstract class ShardedQueue<V> implements ConcurrentPQ<V> {
  final Shards<V> shards;
  final Seats seats;

  ShardedQueue(int shards, int threads) {
    this.shards = new Shards<>(shards);
    this.seats = new Seats(threads);
  }

  @Override
  public @Nullable Entry<V> peek() {
    return shards.front(false);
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
