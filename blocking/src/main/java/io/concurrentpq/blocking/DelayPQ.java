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
 * An unbounded queue whose elements can be taken only when they are due. It replaces {@link
 * DelayQueue}, and adds cheap cancelling and moving, priorities among what is due, and closing.
 *
 * <p>The chief departure from that class is that code that the queue calls, such as {@code
 * compareTo}, {@code getDelay} or a {@code drainTo} target, may read the queue but gets an {@link
 * IllegalStateException} if it tries to change it.
 *
 * <p>The constructors make a queue of {@link Delayed} elements. {@link #dueAt} makes one that reads
 * a time from each, which is several times faster when large:
 *
 * <pre>{@code
 * DelayPQ<Retry> retries = DelayPQ.<Retry>dueAt(Retry::nanoTime).thenBy(Retry::priority).build();
 * }</pre>
 *
 * <p>Among what is due, the smallest priority leaves first, then the earliest time, then the first
 * to arrive. {@code take}, {@code poll}, {@code remove()} and {@code drainTo} give only what is
 * due. Every other method sees all elements, and iterates over a snapshot in no particular order.
 * Elements are never null. {@code add}, {@code put} and the timed {@code offer} call {@link
 * #offer(Object)}.
 *
 * @param <E> the type of the elements
 */
public class DelayPQ<E> extends AbstractQueue<E> implements BlockingQueue<E> {
  private final DelayedElements<E> queue;

  /** Creates an empty queue, whose elements must be {@link Delayed}. */
  public DelayPQ() {
    this(DelayedElements.<E>ofDelayed());
  }

  /** Creates a queue of the given elements, which must be {@link Delayed}. */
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
   * Starts a queue whose elements are due at a {@link System#nanoTime} value, which is read once,
   * on insertion. Such values may wrap: a time counts by its distance from the present.
   */
  public static <E> Builder<E> dueAt(ToLongFunction<? super E> nanoTime) {
    return new Builder<>(requireNonNull(nanoTime, "nanoTime is null"));
  }

  /**
   * Adds the element, and returns a ticket that can cancel it or, by replacing it, move it.
   *
   * @throws QueueClosedException if the queue is closed
   */
  public Ticket<E> enqueue(E element) {
    return enter().enqueue(element);
  }

  /**
   * Rejects further elements, for good. Both {@code offer} methods then return false, and every
   * other insertion throws {@link QueueClosedException}. What is queued can still be taken, when it
   * is due. After that {@link #take} throws that exception, and a timed {@code poll} returns null
   * at once. As with {@link BlockingPQ#close}, do not close the queue of a thread pool.
   */
  public void close() {
    enter().timetable.close();
  }

  /** Returns whether {@link #close} has been called. */
  public boolean isClosed() {
    return queue.timetable.isClosed();
  }

  @Override
  public boolean add(E element) {
    return rejectIfClosed(offer(element));
  }

  @Override
  public void put(E element) {
    rejectIfClosed(offer(element));
  }

  @Override
  public boolean offer(E element) {
    return enter().offer(element);
  }

  /** Never waits, as the queue has no bound. */
  @Override
  public boolean offer(E element, long timeout, TimeUnit unit) {
    return offer(element);
  }

  @Override
  public @Nullable E poll() {
    return enter().timetable.poll();
  }

  @Override
  public @Nullable E poll(long timeout, TimeUnit unit) throws InterruptedException {
    return enter().timetable.take(unit.toNanos(timeout));
  }

  /**
   * Waits until an element is due, and takes it.
   *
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

  /** Returns what {@code poll} would or, if nothing is due, an element that will be due first. */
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

  @Override
  public int drainTo(Collection<? super E> target) {
    return drainTo(target, Integer.MAX_VALUE);
  }

  @Override
  public int drainTo(Collection<? super E> target, int maxElements) {
    return enter().timetable.drainTo(BulkOperations.checkTarget(this, target), maxElements);
  }

  @Override
  public boolean contains(@Nullable Object wanted) {
    return wanted != null && enter().contents.contains(wanted);
  }

  /** Removes one equal element, due or not, in O(n) time. A {@link Ticket} is quicker. */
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

  /** As {@link BlockingPQ#removeIf}. */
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
   * Configures a {@link DelayPQ}.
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

    /** Orders the elements that are due by a priority, smallest first, read once on insertion. */
    public Builder<E> thenBy(ToLongFunction<? super E> priority) {
      this.priority = requireNonNull(priority, "priority is null");
      return this;
    }

    /**
     * Sets the clock, which must not run backwards. The default is {@link System#nanoTime}. A
     * thread that waits sleeps in real time for what this clock says is left, and then reads it
     * again.
     */
    public Builder<E> clock(LongSupplier nanoTime) {
      this.nanoTime = requireNonNull(nanoTime, "nanoTime is null");
      return this;
    }

    /** Returns an empty queue. */
    public DelayPQ<E> build() {
      return new DelayPQ<>(DelayedElements.<E>dueAt(new Clock(nanoTime), time, priority));
    }
  }
}
