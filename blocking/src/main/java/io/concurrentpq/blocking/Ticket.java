package io.concurrentpq.blocking;

/**
 * A handle with which one element of a queue can be removed or replaced without a search. {@link
 * BlockingPQ#enqueue} and {@link DelayPQ#enqueue} return tickets.
 *
 * <pre>{@code
 * Ticket<Job> ticket = queue.enqueue(job);
 * ticket.replace(job.withDeadline(sooner)); // changes its position in the queue
 * ticket.cancel();                          // removes it
 * }</pre>
 *
 * <p>Both methods take amortised O(log n) time. A ticket is thread-safe. If a call races with a
 * consumer that is taking the element, either the call succeeds or the consumer receives that
 * element, but never both. A ticket keeps no reference to an element that has left the queue.
 *
 * @param <E> the type of the elements
 */
public interface Ticket<E> {

  /**
   * Removes the element from the queue.
   *
   * @return {@code true} if this call removed the element, or {@code false} if it had already left
   *     the queue
   */
  boolean cancel();

  /**
   * Atomically replaces the element with another, which may have a different priority. The ticket
   * then refers to the new element, which counts as the latest arrival among elements of equal
   * priority.
   *
   * <p>To change a priority in place, modify the element and pass it to this method. A queue that
   * reads a key or a time from each element ignores the modification until then. In a queue that
   * compares its elements, this is safe only if no other element has been modified, and no other
   * call on the queue comes between the modification and this call. Otherwise the order may be
   * wrong, although no element is lost.
   *
   * <p>The weight and id of the new element replace those of the old one. This method never waits
   * for room and never merges elements, but it does evict others if the queue is {@linkplain
   * BlockingPQ.Builder#evicting evicting}. If it throws an exception, the old element stays in the
   * queue, unless the exception comes from the eviction listener.
   *
   * @param element the new element
   * @return {@code true} if the element was replaced, or {@code false} if the old element had
   *     already left the queue, in which case nothing is inserted
   * @throws QueueClosedException if the old element is still queued and the queue is closed
   * @throws IllegalStateException if the queue has no room for the additional weight
   * @throws IllegalArgumentException if another queued element has the id of the new element, or if
   *     its weight is negative or greater than the maximum weight
   */
  boolean replace(E element);
}
