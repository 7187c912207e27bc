package io.concurrentpq.blocking;

/**
 * Names one element of a {@link BlockingPQ}. Both methods take amortised O(log n) time, and any
 * threads may share a ticket. When a call races a take, exactly one of them gets the element.
 *
 * @param <E> the type of the elements
 */
public interface Ticket<E> {

  /** Removes the element. Returns false if it had already left. */
  boolean cancel();

  /**
   * Atomically puts a new element, and so a new priority, in this one's place. The ticket then
   * names the new element, which counts as the latest arrival among ties. Returns false, adding
   * nothing, if the old element had already left.
   */
  boolean replace(E element);
}
