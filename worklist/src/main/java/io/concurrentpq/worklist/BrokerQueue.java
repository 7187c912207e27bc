package io.concurrentpq.worklist;

import static java.util.Objects.requireNonNull;

import io.concurrentpq.internal.Backoff;
import io.concurrentpq.internal.Checks;
import io.concurrentpq.internal.SmallStackCheck;
import io.concurrentpq.internal.ThreadCells;
import java.util.AbstractQueue;
import java.util.Collections;
import java.util.Iterator;
import java.util.Objects;
import java.util.Spliterator;
import java.util.Spliterators;
import java.util.concurrent.atomic.AtomicLongArray;
import java.util.concurrent.atomic.AtomicReferenceArray;
import java.util.stream.LongStream;
import org.jspecify.annotations.Nullable;

/**
 * A bounded, thread-safe, first-in-first-out (FIFO) queue backed by a ring buffer. It implements
 * the broker queue of Kerbl, Müller, Kenzel, Schmalstieg and Steinberger (2018).
 *
 * <pre>{@code
 * Queue<String> queue = new BrokerQueue<>(1024);
 * boolean accepted = queue.offer("job"); // false if the queue is full
 * String next = queue.poll();            // null if the queue is empty
 * }</pre>
 *
 * <p>The queue is {@linkplain io.concurrentpq.Consistency#LINEARIZABLE linearizable}, and does not
 * allow null elements. No method waits for an element or for free space. The queue is not
 * lock-free, however: a call may wait briefly for another thread that is using the same slot of the
 * ring.
 *
 * <p>Elements can be removed only from the head, by {@link #poll}, {@link #relaxedPoll}, {@code
 * remove()} and {@code clear}. The iterator does not support {@code remove}. As a result, {@code
 * remove(Object)}, {@code removeAll}, {@code retainAll} and {@code removeIf} throw {@link
 * UnsupportedOperationException} when they find an element to remove, even at the head.
 *
 * <p>Memory consistency effects: what a thread does before it adds an element <i>happens-before</i>
 * what another thread does after it reads or removes that element.
 *
 * @param <E> the type of the elements
 */
public final class BrokerQueue<E> extends AbstractQueue<E> {
  /*
   * The broker is a counter. It admits an offer only if there is or will be room, and a poll only if
   * there is or will be an element. An admitted call takes a position with one fetch-and-add, which
   * never has to be undone, and waits for its slot's ticket. Ticket 2p allows position p to be
   * written, and ticket 2p + 1 allows it to be read.
   *
   * The size is tail - head, clamped between 0 and the capacity. An offer takes effect when it moves
   * the tail, and a poll when it moves the head. If that move leaves tail - head out of range, the
   * call takes effect when the matching poll or offer moves the other end. The broker changes before
   * the ends do, so a refusal is final only when the ends also show a full or empty queue.
   */

  private static final int COUNT = ThreadCells.STRIDE;
  private static final int HEAD = 2 * ThreadCells.STRIDE;
  private static final int TAIL = 3 * ThreadCells.STRIDE;

  /** How long to spin after a collision, so that the other thread keeps the cache lines a while. */
  private static final int HINTS_AFTER_COLLIDING = 256;

  private final AtomicLongArray counters = new AtomicLongArray(4 * ThreadCells.STRIDE);
  private final AtomicLongArray tickets;
  private final AtomicReferenceArray<@Nullable E> ring;
  private final int capacity;

  static {
    // The JVM allocates when it first links a code path. Running each path here means that linking
    // cannot run out of memory in the middle of an operation.
    BrokerQueue<String> queue = new BrokerQueue<>(1);
    queue.add("");
    queue.remove();
    queue.counters.addAndGet(COUNT, 0);
    Backoff.pause(0);
  }

  /**
   * Creates an empty queue. The memory for its whole capacity is allocated immediately.
   *
   * @param capacity the maximum number of elements
   * @throws IllegalArgumentException if {@code capacity} is less than 1 or greater than
   *     2<sup>29</sup>
   */
  public BrokerQueue(int capacity) {
    this.capacity = Checks.between("capacity", capacity, 1, Checks.MAX_ENTRIES);
    ring = new AtomicReferenceArray<>(capacity);
    tickets = new AtomicLongArray(capacity);
    for (int slot = 0; slot < capacity; slot++) {
      tickets.setPlain(slot, 2L * slot);
    }
  }

  /** {@return the maximum number of elements that this queue can hold} */
  public int capacity() {
    return capacity;
  }

  /**
   * Adds an element at the tail of this queue, unless the queue is full.
   *
   * @param element the element to add
   * @return {@code true} if the element was added, or {@code false} if the queue is full
   * @throws NullPointerException if {@code element} is null
   */
  @Override
  public boolean offer(E element) {
    for (int attempt = 0; !relaxedOffer(element); attempt = Backoff.pause(attempt)) {
      if (size() == capacity) {
        return false;
      }
    }
    return true;
  }

  @Override
  public @Nullable E poll() {
    for (int attempt = 0; ; attempt = Backoff.pause(attempt)) {
      E element = relaxedPoll();
      if (element != null || size() == 0) {
        return element;
      }
    }
  }

  /**
   * Adds an element at the tail of this queue, but may fail spuriously under contention. Unlike
   * {@link #offer}, this method does not retry when the remaining space has been reserved by calls
   * that are still in progress.
   *
   * @param element the element to add
   * @return {@code true} if the element was added, or {@code false} if no space was available
   * @throws NullPointerException if {@code element} is null
   */
  public boolean relaxedOffer(E element) {
    requireNonNull(element, "element is null");
    SmallStackCheck.ensureRoom();
    if (!admit(1, capacity)) {
      return false;
    }
    long position = counters.getAndIncrement(TAIL);
    int slot = awaitTicket(position, 2 * position);
    ring.setRelease(slot, element);
    // Release: the poll that sees this ticket reads the element next.
    tickets.setRelease(slot, 2 * position + 1);
    return true;
  }

  /**
   * Removes and returns the head of this queue, but may fail spuriously under contention. Unlike
   * {@link #poll}, this method does not retry when the remaining elements have been reserved by
   * calls that are still in progress.
   *
   * @return the removed element, or {@code null} if none was available
   */
  public @Nullable E relaxedPoll() {
    SmallStackCheck.ensureRoom();
    if (!admit(-1, 0)) {
      return null;
    }
    long position = counters.getAndIncrement(HEAD);
    int slot = awaitTicket(position, 2 * position + 1);
    E element = ring.getPlain(slot);
    ring.setRelease(slot, null);
    // Release: the next lap's offer must not be overwritten by our null.
    tickets.setRelease(slot, 2 * (position + capacity));
    return element;
  }

  @Override
  public @Nullable E peek() {
    while (true) {
      long head = counters.get(HEAD);
      boolean empty = counters.get(TAIL) <= head;
      E element = empty ? null : elementAt(head);
      if (counters.get(HEAD) == head) {
        return element;
      }
    }
  }

  @Override
  public int size() {
    while (true) {
      long head = counters.get(HEAD);
      long tail = counters.get(TAIL);
      // The two are a consistent pair only if the head did not move meanwhile.
      if (counters.get(HEAD) == head) {
        return (int) Math.max(0, Math.min(tail - head, capacity));
      }
    }
  }

  /**
   * Returns an iterator over a snapshot of the elements, from head to tail. The snapshot is not
   * atomic: it may or may not reflect changes that other threads make during this call. The
   * iterator does not support {@code remove}.
   *
   * @return an iterator over the elements
   */
  @Override
  public Iterator<E> iterator() {
    long tail = counters.get(TAIL);
    return Collections.unmodifiableList(
            LongStream.range(counters.get(HEAD), tail)
                .mapToObj(this::elementAt)
                .filter(Objects::nonNull)
                .toList())
        .iterator();
  }

  @Override
  public Spliterator<E> spliterator() {
    // Not SIZED: the size may change between the estimate and the snapshot.
    return Spliterators.spliterator(
        this, Spliterator.CONCURRENT | Spliterator.ORDERED | Spliterator.NONNULL);
  }

  /** Moves the count one step towards its limit, and returns false if it is already there. */
  private boolean admit(int step, int limit) {
    long count = counters.get(COUNT);
    while ((limit - count) * step > 0) {
      long before = counters.getAndAdd(COUNT, step);
      if ((limit - before) * step > 0) {
        if (before != count) {
          Backoff.spin(HINTS_AFTER_COLLIDING);
        }
        return true;
      }
      count = counters.addAndGet(COUNT, -step);
    }
    return false;
  }

  /** Returns the element at a position below the tail, or null if it has been taken. */
  private @Nullable E elementAt(long position) {
    int slot = awaitTicket(position, 2 * position + 1);
    E element = ring.get(slot);
    return tickets.get(slot) == 2 * position + 1 ? element : null;
  }

  private int awaitTicket(long position, long ticket) {
    int slot = (int) (position % capacity);
    int attempt = 0;
    while (tickets.get(slot) < ticket) {
      attempt = Backoff.pause(attempt);
    }
    return slot;
  }
}
