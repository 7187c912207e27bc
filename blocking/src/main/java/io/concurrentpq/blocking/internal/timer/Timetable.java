package io.concurrentpq.blocking.internal.timer;

import com.google.errorprone.annotations.concurrent.GuardedBy;
import io.concurrentpq.blocking.internal.monitor.Monitor;
import io.concurrentpq.blocking.internal.monitor.Sleeper;
import io.concurrentpq.blocking.internal.monitor.WakePolicy;
import java.util.Collection;
import org.jspecify.annotations.Nullable;

/**
 * The taking side of a queue whose elements leave only when they are due.
 *
 * @param <E> the type of the elements
 */
public final class Timetable<E> {
  /*
   * The first taker in line is the Leader, and it alone sleeps until the next due time. When it is done,
   * however that comes about, its unlock signals the next taker to lead. An arrival wakes the leader only
   * if it is due sooner. A removal never does, because waking early is harmless.
   */

  private final Monitor monitor;

  @GuardedBy("monitor")
  private final DueOrder<E> order;

  @GuardedBy("monitor")
  private final Leader leader;

  private volatile boolean closed;

  /** The order must report its insertions to the same leader. */
  public Timetable(Monitor monitor, DueOrder<E> order, Leader leader) {
    this.monitor = monitor;
    this.order = order;
    this.leader = leader;
  }

  public boolean isClosed() {
    return closed;
  }

  /** From now on, takers stop waiting once no element is left. */
  public void close() {
    monitor.lock();
    try {
      closed = true;
    } finally {
      monitor.unlock();
    }
  }

  public @Nullable E poll() {
    NextDue<E> next;
    do {
      monitor.lock();
      try {
        next = order.removeNext();
      } finally {
        monitor.unlock();
      }
    } while (next.isUndecided());
    return next.element;
  }

  /** Returns null if the time runs out, or if the queue is closed and empty. */
  public @Nullable E take(long nanos) throws InterruptedException {
    Sleeper.throwIfInterrupted();
    monitor.lock();
    try {
      NextDue<E> next = order.removeNext();
      return next.element != null ? next.element : awaitDue(next, nanos);
    } finally {
      monitor.unlock();
    }
  }

  /** Returns what {@link #poll} would or, if nothing is due, an element that will be due first. */
  public @Nullable E peek() {
    NextDue<E> next;
    do {
      monitor.lockToRead();
      try {
        next = monitor.isReentered() ? order.findEarliest(true) : findNextOrEarliest();
      } finally {
        monitor.unlock();
      }
    } while (next.isUndecided());
    return next.element;
  }

  public int drainTo(Collection<? super E> target, int maxElements) {
    monitor.lock();
    try {
      int count = 0;
      while (count < maxElements) {
        NextDue<E> next = order.findNext();
        if (next.element != null) {
          target.add(next.element);
          next.remove();
          count++;
        } else if (!next.isUndecided()) {
          break;
        }
      }
      return count;
    } finally {
      monitor.unlock();
    }
  }

  /** Implements {@link WakePolicy#takerToWake}. */
  @SuppressWarnings("GuardedBy") // The monitor asks under its lock.
  public @Nullable Sleeper takerToWake() {
    Sleeper first = monitor.takers.firstSleeper();
    boolean concerned = order.isEmpty() ? closed : !leader.is(first);
    return concerned ? first : null;
  }

  @GuardedBy("monitor")
  private NextDue<E> findNextOrEarliest() {
    NextDue<E> next = order.findNext();
    return next.isDue() || next.isUndecided() ? next : order.findEarliest(false);
  }

  @GuardedBy("monitor")
  private @Nullable E awaitDue(NextDue<E> firstLook, long nanos) throws InterruptedException {
    NextDue<E> next = firstLook;
    Sleeper taker = new Sleeper(monitor.takers, nanos);
    try {
      while (next.element == null && !(closed && order.isEmpty()) && await(taker, next)) {
        next = order.removeNext();
      }
      return next.element;
    } finally {
      taker.close();
      if (leader.is(taker)) {
        leader.dismiss();
      }
    }
  }

  /**
   * Waits until the next due time if the taker is the leader, and otherwise for a signal. Returns
   * false if its timeout has expired.
   */
  @GuardedBy("monitor")
  private boolean await(Sleeper taker, NextDue<E> next) throws InterruptedException {
    if (next.isUndecided()) {
      // Other calls get a turn, and the order is asked again even if the time has run out.
      taker.yieldLock();
      return true;
    } else if (!taker.isFirst()) {
      return taker.await();
    }
    leader.appoint(taker, next.time());
    return taker.await(next.nanosToWait);
  }
}
