package io.concurrentpq.blocking;

/**
 * Names one element of a queue. Both methods take amortised O(log n) time, and any threads may
 * share a ticket. When a call races a take, exactly one of them gets the element. A ticket does not
 * hold on to an element that has left.
 *
 * @param <E> the type of the elements
 */
public interface Ticket<E> {

  /** Removes the element. Returns false if it had already left. */
  boolean cancel();

  /**
   * Atomically replaces the element, and so its priority. The ticket then names the new element,
   * which counts as the latest arrival among ties. Returns false, adding nothing, if the old
   * element had already left.
   *
   * <p>The new element may be the old one, changed in place. In a queue that compares, that is safe
   * if no other element has changed, and no other call on the queue came between the change and
   * this one. Otherwise the order may be wrong, though nothing is lost.
   *
   * <p>The new element's weight and id replace the old one's. This never waits or merges, but an
   * evicting queue evicts for it. If it throws, the old element stays.
   *
   * @throws IllegalStateException if the added weight does not fit, or {@link QueueClosedException}
   * @throws IllegalArgumentException if another queued element has the new id
   */
  boolean replace(E element);
}
