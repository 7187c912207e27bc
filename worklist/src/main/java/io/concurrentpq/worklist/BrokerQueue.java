package io.concurrentpq.worklist;

import static java.util.Objects.requireNonNull;

import io.concurrentpq.internal.Backoff;
import io.concurrentpq.internal.Checks;
import io.concurrentpq.internal.StackCheck;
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
 * A bounded, linearizable FIFO queue on a ring of ticketed slots (Kerbl, Müller, Kenzel,
 * Schmalstieg and Steinberger, 2018).
 *
 * <p>Only the head can be removed: {@code remove(Object)}, the bulk removals and the iterator's
 * {@code remove} throw {@link UnsupportedOperationException}. The iterator is a weakly consistent
 * snapshot, in order. No call waits for an element or for room, but one may wait briefly for
 * another call that is using its slot. Elements are never null, and an offer <i>happens-before</i>
 * the poll that takes it.
 *
 * @param <E> the type of the elements
 */
public final class BrokerQueue<E> extends AbstractQueue<E> {
  /*
   * The broker, a count, admits an offer only if there is or will be room, and a poll only if there is
   * or will be an element. An admitted call takes a position with one fetch-and-add, which never has to
   * be undone, and waits for its slot's ticket: 2p lets position p be written, and 2p + 1 be read.
   *
   * The size is tail - head, kept within 0 and the capacity. A call takes effect when it moves its end,
   * or if that went past those limits, when its partner moves the other. The broker runs ahead of both
   * ends, so its refusal counts only once they agree with it.
   */

  private static final int COUNT = ThreadCells.STRIDE;
  private static final int HEAD = 2 * ThreadCells.STRIDE;
  private static final int TAIL = 3 * ThreadCells.STRIDE;

  /** After meeting another call at the broker, leaves it the cache lines for a few more calls. */
  private static final int HINTS_AFTER_COLLIDING = 256;

  private final AtomicLongArray counters = new AtomicLongArray(4 * ThreadCells.STRIDE);
  private final AtomicLongArray tickets;
  private final AtomicReferenceArray<@Nullable E> ring;
  private final int capacity;

  static {
    // The first run of a path links it, which needs memory and must not fail halfway through a
    // call.
    BrokerQueue<String> queue = new BrokerQueue<>(1);
    queue.add("");
    queue.remove();
    queue.counters.addAndGet(COUNT, 0);
    Backoff.pause(0);
  }

  /**
   * Creates an empty queue, and allocates its whole capacity, which is from 1 to 2<sup>29</sup>.
   */
  public BrokerQueue(int capacity) {
    this.capacity = Checks.between("capacity", capacity, 1, Checks.MAX_ENTRIES);
    ring = new AtomicReferenceArray<>(capacity);
    tickets = new AtomicLongArray(capacity);
    for (int slot = 0; slot < capacity; slot++) {
      tickets.setPlain(slot, 2L * slot);
    }
  }

  /** Returns the most elements that the queue holds. */
  public int capacity() {
    return capacity;
  }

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
   * As {@link #offer}, but may return false while the room is only promised to calls in progress.
   */
  public boolean relaxedOffer(E element) {
    requireNonNull(element, "element is null");
    StackCheck.ensureRoom();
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
   * As {@link #poll}, but may return null while the elements are only promised to calls in
   * progress.
   */
  public @Nullable E relaxedPoll() {
    StackCheck.ensureRoom();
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
