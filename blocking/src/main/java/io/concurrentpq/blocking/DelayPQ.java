package io.concurrentpq.blocking;

import static java.util.Objects.requireNonNull;

import io.concurrentpq.blocking.internal.monitor.BulkOperations;
import io.concurrentpq.blocking.internal.monitor.Monitor;
import io.concurrentpq.blocking.internal.monitor.SnapshotSpliterator;
import io.concurrentpq.blocking.internal.timer.Clock;
import io.concurrentpq.blocking.internal.timer.DelayedElements;
import io.concurrentpq.internal.StackCheck;
import java.util.AbstractQueue;
import java.util.Collection;
import java.util.Iterator;
import java.util.Spliterator;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.DelayQueue;
import java.util.concurrent.Delayed;
import java.util.concurrent.TimeUnit;
import java.util.function.LongSupplier;
import java.util.function.Predicate;
import java.util.function.ToLongFunction;
import org.jspecify.annotations.Nullable;

/**
 * An unbounded blocking queue whose elements can be taken only once they are due. It can replace
 * {@link DelayQueue}, and also offers fast cancellation and rescheduling, priorities among due
 * elements, and closing.
 *
 * <pre>{@code
 * record Retry(String url, long dueNanos) {}
 *
 * DelayPQ<Retry> retries = DelayPQ.<Retry>dueAt(Retry::dueNanos).build();
 * retries.put(new Retry(url, System.nanoTime() + TimeUnit.SECONDS.toNanos(5)));
 * Retry next = retries.take(); // returns after five seconds
 * }</pre>
 *
 * <p>The constructors create a queue of {@link Delayed} elements, which are ordered by their {@code
 * compareTo} method and then by arrival. {@link #dueAt} creates a queue that reads a due time from
 * each element, and is faster, especially when it is large. Among the due elements of such a queue,
 * the one with the smallest {@linkplain Builder#thenBy priority} is removed first, then the one
 * with the earliest time, and then the first to arrive.
 *
 * <p>{@code take}, {@code poll}, {@code remove()} and {@code drainTo} remove only elements that are
 * due. All other methods, including {@code size} and {@code peek}, see every element. Iterators use
 * a snapshot, in no particular order. Null elements are not allowed. For the benefit of subclasses,
 * {@code add}, {@code put} and the timed {@code offer} call {@link #offer(Object)}.
 *
 * <h2>Thread safety</h2>
 *
 * <p>This class is thread-safe. When many elements with priorities become due at once, the next
 * {@code take} or {@code poll} has to order them all, and releases the queue's lock after every
 * 1,024 so that other calls can proceed. {@code drainTo} holds the lock throughout.
 *
 * <p>Memory consistency effects: what a thread does before it inserts an element
 * <i>happens-before</i> what another thread does after it reads or removes that element.
 *
 * <h2>Differences from DelayQueue</h2>
 *
 * <ul>
 *   <li>The element type need not extend {@code Delayed}. A queue created by a constructor checks
 *       each element at run time instead, and throws {@link ClassCastException}.
 *   <li>Code that the queue calls, such as {@code compareTo}, {@code getDelay}, {@code equals} or a
 *       {@code drainTo} target, may read the queue, but gets an {@link IllegalStateException} if it
 *       tries to modify it.
 *   <li>The queue holds at most 2<sup>29</sup> elements.
 * </ul>
 *
 * @param <E> the type of the elements
 */
public class DelayPQ<E> extends AbstractQueue<E> implements BlockingQueue<E> {
  private final DelayedElements<E> queue;

  /** Creates an empty queue for elements that implement {@link Delayed}. */
  public DelayPQ() {
    this(DelayedElements.<E>ofDelayed());
  }

  /**
   * Creates a queue of {@link Delayed} elements that contains a snapshot of the given collection.
   *
   * @param elements the initial elements
   * @throws ClassCastException if an element does not implement {@code Delayed}
   * @throws NullPointerException if the collection or any of its elements is null
   */
  public DelayPQ(Collection<? extends E> elements) {
    this();
    for (E element : BulkOperations.snapshot(elements)) {
      queue.offer(element);
    }
  }

  private DelayPQ(DelayedElements<E> queue) {
    this.queue = queue;
  }

  /**
   * Returns a builder for a queue that reads a due time from each element. The time is a {@link
   * System#nanoTime} value, and is read once, on insertion. Numeric overflow of such values is
   * harmless, because each is interpreted by its difference from the current time.
   *
   * @param <E> the type of the elements
   * @param nanoTime the function that returns the time at which an element is due
   * @return a new builder
   */
  public static <E> Builder<E> dueAt(ToLongFunction<? super E> nanoTime) {
    return new Builder<>(requireNonNull(nanoTime, "nanoTime is null"));
  }

  /**
   * Inserts an element, and returns a ticket that can remove or replace it. To reschedule the
   * element, replace it with one that has another due time.
   *
   * @param element the element to insert
   * @return the ticket for the element
   * @throws QueueClosedException if the queue is closed
   * @throws ClassCastException if the queue was created by a constructor and the element does not
   *     implement {@link Delayed}
   */
  public Ticket<E> enqueue(E element) {
    return enter().enqueue(element);
  }

  /**
   * Permanently closes this queue to new elements. Closing it again has no effect.
   *
   * <p>After this call, both {@code offer} methods return {@code false}, and every other insertion
   * throws {@link QueueClosedException}. Elements that are already queued can still be taken when
   * they are due. Once the queue is empty, {@link #take} throws {@code QueueClosedException}, and
   * the timed {@code poll} returns {@code null} without waiting.
   *
   * <p>Do not close the work queue of a thread pool, for the reason given at {@link
   * BlockingPQ#close}.
   */
  public void close() {
    enter().timetable.close();
  }

  /**
   * Returns whether this queue is closed.
   *
   * @return {@code true} if {@link #close} has been called
   */
  public boolean isClosed() {
    return queue.timetable.isClosed();
  }

  /**
   * Inserts an element, and throws an exception if the queue is closed.
   *
   * @param element the element to insert
   * @return {@code true}, unless a subclass's {@link #offer(Object)} declines the element
   * @throws QueueClosedException if the queue is closed
   */
  @Override
  public boolean add(E element) {
    return rejectIfClosed(offer(element));
  }

  /**
   * Inserts an element. This method never waits for room, because the queue is unbounded.
   *
   * @param element the element to insert
   * @throws QueueClosedException if the queue is closed
   */
  @Override
  public void put(E element) {
    rejectIfClosed(offer(element));
  }

  /**
   * Inserts an element, unless the queue is closed.
   *
   * @param element the element to insert
   * @return {@code true} if the element was inserted, or {@code false} if the queue is closed
   * @throws ClassCastException if the queue was created by a constructor and the element does not
   *     implement {@link Delayed}
   */
  @Override
  public boolean offer(E element) {
    return enter().offer(element);
  }

  /**
   * Inserts an element, unless the queue is closed. This method never waits for room, because the
   * queue is unbounded.
   *
   * @param element the element to insert
   * @param timeout ignored
   * @param unit ignored
   * @return {@code true} if the element was inserted, or {@code false} if the queue is closed
   */
  @Override
  public boolean offer(E element, long timeout, TimeUnit unit) {
    return offer(element);
  }

  /**
   * Removes and returns the first element that is due, without waiting.
   *
   * @return the element, or {@code null} if none is due
   */
  @Override
  public @Nullable E poll() {
    return enter().timetable.poll();
  }

  /**
   * Removes and returns the first element that is due, and waits up to the given time if none is.
   *
   * @param timeout the longest time to wait
   * @param unit the unit of {@code timeout}
   * @return the element, or {@code null} if the time elapsed or the queue is closed and empty
   * @throws InterruptedException if the thread is interrupted on entry or while it waits
   */
  @Override
  public @Nullable E poll(long timeout, TimeUnit unit) throws InterruptedException {
    return enter().timetable.take(unit.toNanos(timeout));
  }

  /**
   * Removes and returns the first element that is due, and waits if none is.
   *
   * @return the element
   * @throws InterruptedException if the thread is interrupted on entry or while it waits
   * @throws QueueClosedException if the queue is closed and empty
   */
  @Override
  public E take() throws InterruptedException {
    E due = enter().timetable.take(Monitor.FOREVER);
    if (due == null) {
      throw new QueueClosedException();
    }
    return due;
  }

  /**
   * Returns the next element without removing it, even if it is not due yet. If any element is due,
   * the result is the one that {@link #poll()} would return. Otherwise it is an element with the
   * earliest due time.
   *
   * @return the element, or {@code null} if the queue is empty
   */
  @Override
  public @Nullable E peek() {
    return enter().timetable.peek();
  }

  @Override
  public int size() {
    return enter().contents.size();
  }

  @Override
  public int remainingCapacity() {
    return Integer.MAX_VALUE;
  }

  /**
   * Moves all elements that are due to a collection, in the order in which they would be taken.
   *
   * @param target the collection to add the elements to
   * @return the number of elements moved
   * @throws IllegalArgumentException if {@code target} is this queue
   */
  @Override
  public int drainTo(Collection<? super E> target) {
    return drainTo(target, Integer.MAX_VALUE);
  }

  /**
   * Moves up to the given number of due elements to a collection, in the order in which they would
   * be taken.
   *
   * @param target the collection to add the elements to
   * @param maxElements the maximum number of elements to move
   * @return the number of elements moved
   * @throws IllegalArgumentException if {@code target} is this queue
   */
  @Override
  public int drainTo(Collection<? super E> target, int maxElements) {
    return enter().timetable.drainTo(BulkOperations.checkTarget(this, target), maxElements);
  }

  @Override
  public boolean contains(@Nullable Object wanted) {
    return wanted != null && enter().contents.contains(wanted);
  }

  /**
   * Removes one element that equals the given object, whether or not it is due. This takes O(n)
   * time, so prefer {@link Ticket#cancel} in a large queue.
   *
   * @param wanted the object to look for, which may be {@code null}
   * @return {@code true} if an element was removed
   */
  @Override
  public boolean remove(@Nullable Object wanted) {
    return wanted != null && enter().contents.remove(wanted);
  }

  @Override
  public boolean removeAll(Collection<?> unwanted) {
    return enter().contents.removeIf(BulkOperations.membership(unwanted));
  }

  @Override
  public boolean retainAll(Collection<?> wanted) {
    return enter().contents.removeIf(BulkOperations.membership(wanted).negate());
  }

  /**
   * Removes every element that matches a predicate, whether or not it is due. The predicate runs
   * while the queue is locked, as described at {@link BlockingPQ#removeIf}.
   *
   * @param filter the predicate, which returns {@code true} for an element to remove
   * @return {@code true} if any element was removed
   */
  @Override
  public boolean removeIf(Predicate<? super E> filter) {
    return enter().contents.removeIf(requireNonNull(filter, "filter is null"));
  }

  @Override
  public void clear() {
    enter().contents.clear();
  }

  @Override
  public Object[] toArray() {
    return enter().contents.toArray();
  }

  @Override
  public <T> T[] toArray(T[] array) {
    return enter().contents.snapshot().toArray(array);
  }

  @Override
  public Iterator<E> iterator() {
    return queue.contents.iterator(toArray());
  }

  @Override
  public Spliterator<E> spliterator() {
    return new SnapshotSpliterator<>(this);
  }

  /** Starts a public call that locks the queue. */
  private DelayedElements<E> enter() {
    StackCheck.ensureRoom();
    return queue;
  }

  private boolean rejectIfClosed(boolean added) {
    if (!added && queue.timetable.isClosed()) {
      throw new QueueClosedException();
    }
    return added;
  }

  /**
   * A builder of {@link DelayPQ} instances, obtained from {@link DelayPQ#dueAt}. A builder is not
   * thread-safe.
   *
   * @param <E> the type of the elements
   */
  public static final class Builder<E> {
    private final ToLongFunction<? super E> time;
    private ToLongFunction<? super E> priority = element -> 0;
    private LongSupplier nanoTime = System::nanoTime;

    private Builder(ToLongFunction<? super E> time) {
      this.time = time;
    }

    /**
     * Orders the elements that are due by priority, smallest first. The priority is read once, on
     * insertion. By default every element has priority 0, so due elements are removed in order of
     * time.
     *
     * @param priority the function that returns the priority of an element
     * @return this builder
     */
    public Builder<E> thenBy(ToLongFunction<? super E> priority) {
      this.priority = requireNonNull(priority, "priority is null");
      return this;
    }

    /**
     * Sets the clock with which due times are compared, so that a test can control it. The default
     * is {@link System#nanoTime}.
     *
     * <p>{@code poll()} and {@code drainTo} see a change of the clock at once. A thread that is
     * waiting does not: it sleeps in real time for the delay that remained, and then reads the
     * clock again.
     *
     * @param nanoTime the source of the current time in nanoseconds, which must not run backwards
     * @return this builder
     */
    public Builder<E> clock(LongSupplier nanoTime) {
      this.nanoTime = requireNonNull(nanoTime, "nanoTime is null");
      return this;
    }

    /**
     * Creates a queue with the options of this builder.
     *
     * @return a new, empty queue
     */
    public DelayPQ<E> build() {
      return new DelayPQ<>(DelayedElements.<E>dueAt(new Clock(nanoTime), time, priority));
    }
  }
}
