package io.concurrentpq.blocking.internal.queue;

import org.jspecify.annotations.Nullable;

/** An element on its way into a queue with options: what was read from it, and what came of it. */
final class Offer<E> {
  final long key;
  final E element;
  final long weight;
  final @Nullable Object id;
  final int hash;

  boolean wantsTicket;

  /** Names the element, or the one of the same id that stayed. */
  @Nullable QueueTicket<E> ticket;

  /** The elements that made room for it, and then nulls. */
  @Nullable Object @Nullable [] evicted;

  Offer(long key, E element, long weight, @Nullable Object id) {
    this.key = key;
    this.element = element;
    this.weight = weight;
    this.id = id;
    this.hash = id == null ? 0 : Ids.hash(id);
  }
}
