package io.concurrentpq.fair.internal.policy;

import org.jspecify.annotations.Nullable;

/**
 * What a {@link FairQueue} holds. Once it has left the queue, its links are free for other lists.
 *
 * @param <T> the subclass
 */
public abstract class Item<T extends Item<T>> extends Ranking.Entry<T> {
  /** Set while the item is queued or has a slot. */
  @Nullable Account<T> account;

  Deadlines.@Nullable Deadline<T> deadline;
  Evictions.@Nullable Candidate<T> candidate;

  /** Whether its turn has come, and it is waiting only for the token bucket. */
  boolean awaitsTokens;

  protected Item(long priority) {
    rank = priority;
  }

  final long priority() {
    return rank;
  }

  protected abstract long cost();

  /** Returns whether it may be evicted from a full queue. */
  protected abstract boolean isEvictable();
}
