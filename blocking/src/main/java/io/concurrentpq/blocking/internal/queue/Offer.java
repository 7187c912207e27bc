package io.concurrentpq.blocking.internal.queue;

import org.jspecify.annotations.Nullable;

/** An element on its way into a queue with options, with what was read from it. */
final class Offer<E> {
  final long key;
  final E element;
  final long weight;
  final @Nullable Object id;
  final int hash;

  /**
   * The elements that made room for it, and then nulls. It is no result, as it is allocated before
   * the insertion, and the listener must get them even if the call then throws.
   */
  @Nullable Object @Nullable [] evicted;

  Offer(long key, E element, long weight, @Nullable Object id) {
    this.key = key;
    this.element = element;
    this.weight = weight;
    this.id = id;
    this.hash = id == null ? 0 : Ids.hash(id);
  }
}
