package io.concurrentpq.fair.internal;

import org.jspecify.annotations.Nullable;

/**
 * What a {@link FairQueue} holds. Once it has left the queue, its links are free for other chains.
 *
 * @param <T> the subclass
 */
public abstract class Item<T extends Item<T>> extends Chain.Link<T> {
  final long priority;

  /** Set while the item is queued or has a place. */
  @Nullable KeyState<T> state;

  /** Set while it is in its key's ranking, and not in the sorted chain. */
  Ranking.@Nullable Ref<T> rank;

  /** Set while it could be pushed out. */
  Chain.@Nullable Ref<T> arrival;

  protected Item(long priority) {
    this.priority = priority;
  }

  /** Returns whether it may be pushed out of a full queue. */
  protected abstract boolean isExpendable();
}
