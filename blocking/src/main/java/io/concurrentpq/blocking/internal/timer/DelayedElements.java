package io.concurrentpq.blocking.internal.timer;

import static java.util.Objects.requireNonNull;

import com.google.errorprone.annotations.concurrent.GuardedBy;
import io.concurrentpq.blocking.QueueClosedException;
import io.concurrentpq.blocking.Ticket;
import io.concurrentpq.blocking.internal.monitor.Contents;
import io.concurrentpq.blocking.internal.monitor.Monitor;
import io.concurrentpq.blocking.internal.monitor.Sleeper;
import io.concurrentpq.blocking.internal.monitor.WakePolicy;
import io.concurrentpq.internal.StackCheck;
import java.util.concurrent.Delayed;
import java.util.function.ToLongFunction;
import org.jspecify.annotations.Nullable;

/**
 * The elements of a {@code DelayPQ} and their lock. This class inserts them, {@link Timetable}
 * takes them, and {@link Contents} has the collection methods.
 *
 * @param <E> the type of the elements
 */
public final class DelayedElements<E> implements WakePolicy {
  public final Timetable<E> timetable;
  public final Contents<E> contents;

  private final Monitor monitor = new Monitor(this);
  private final ToLongFunction<? super E> timeOf;
  private final ToLongFunction<? super E> priorityOf;

  @GuardedBy("monitor")
  private final ElementOrder<E> order;

  private DelayedElements(
      Leader leader,
      ElementOrder<E> order,
      ToLongFunction<? super E> timeOf,
      ToLongFunction<? super E> priorityOf) {
    this.order = order;
    this.timeOf = timeOf;
    this.priorityOf = priorityOf;
    timetable = new Timetable<>(monitor, order, leader);
    contents = order.newContents(monitor);
  }

  /** Returns a queue of elements that must be {@link Delayed}. */
  public static <E> DelayedElements<E> ofDelayed() {
    Leader leader = new Leader();
    return new DelayedElements<>(
        leader, new DelayedOrder<>(leader), DelayedElements::checkDelayed, element -> 0);
  }

  /**
   * Returns a queue that reads each element's {@code nanoTime} and priority once, as it arrives.
   */
  public static <E> DelayedElements<E> dueAt(
      Clock clock, ToLongFunction<? super E> nanoTime, ToLongFunction<? super E> priority) {
    Leader leader = new Leader();
    return new DelayedElements<>(
        leader,
        new RankedOrder<>(clock, leader),
        element -> clock.at(nanoTime.applyAsLong(element)),
        priority);
  }

  /** Returns false if the queue is closed. */
  public boolean offer(E element) {
    return put(null, element, false);
  }

  public Ticket<E> enqueue(E element) {
    DelayTicket ticket = new DelayTicket();
    if (!put(ticket, element, false)) {
      throw new QueueClosedException();
    }
    return ticket;
  }

  @Override
  public @Nullable Sleeper takerToWake() {
    return timetable.takerToWake();
  }

  /** Returns false if the queue is closed to a new element, or if the one to replace has left. */
  private boolean put(@Nullable DelayTicket ticket, E element, boolean replacing) {
    long time = timeOf.applyAsLong(requireNonNull(element, "element is null"));
    long priority = priorityOf.applyAsLong(element);
    monitor.lock();
    try {
      if (replacing ? !requireNonNull(ticket).isQueued() : timetable.isClosed()) {
        return false;
      } else if (timetable.isClosed()) {
        throw new QueueClosedException();
      }
      order.put(ticket, element, time, priority);
      return true;
    } finally {
      monitor.unlock();
    }
  }

  /** Returns 0, since such an element keeps its own time. */
  private static long checkDelayed(Object element) {
    if (!(element instanceof Delayed)) {
      throw new ClassCastException(
          element.getClass().getName() + " is not Delayed: build the queue with DelayPQ.dueAt");
    }
    return 0;
  }

  private final class DelayTicket extends TimedNode<E> implements Ticket<E> {
    @Override
    public boolean cancel() {
      StackCheck.ensureRoom();
      monitor.lock();
      try {
        boolean queued = isQueued();
        if (queued) {
          order.remove(this);
        }
        return queued;
      } finally {
        monitor.unlock();
      }
    }

    @Override
    public boolean replace(E element) {
      StackCheck.ensureRoom();
      return put(this, element, true);
    }
  }
}
