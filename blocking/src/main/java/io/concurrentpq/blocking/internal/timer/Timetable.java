package io.concurrentpq.blocking.internal.timer;

import io.concurrentpq.blocking.internal.monitor.Monitor;
import io.concurrentpq.blocking.internal.monitor.Sleeper;
import io.concurrentpq.blocking.internal.monitor.Waiter;
import io.concurrentpq.internal.Headroom;
import java.util.Collection;
import org.jspecify.annotations.Nullable;

/** Elements that leave only when they are due, and the threads that wait for that. */
public abstract class Timetable<E> extends Monitor<E> {
  /*
   * The first taker in line leads: it alone sleeps until the next due time. It keeps its place until it
   * is done, however that comes about, and its exit then signals the next to lead. An arrival signals
   * the leader only if it is due sooner. A removal never does, as waking early is harmless.
   */

  private @Nullable Waiter leader;
  private boolean leaderIsLate;

  /** Under the lock, finds the element that is next and due, or else how long to wait. */
  protected abstract NextDue<E> findNext();

  /** As {@link #findNext}, but the element has left. */
  protected NextDue<E> removeNext() {
    NextDue<E> next = findNext();
    next.remove();
    return next;
  }

  /** Under the lock, returns an element that is due first. It moves nothing if undisturbed. */
  abstract @Nullable E earliest(boolean undisturbed);

  /** Under the lock, removes a queued node. */
  protected abstract void remove(TimedNode<E> node);

  /** Under the lock, returns what a peek shows when nothing is due. */
  protected NextDue<E> findEarliest() {
    return NextDue.of(earliest(false));
  }

  /** Under the lock, returns whether there is no time to wait for. */
  protected boolean awaitsNothing() {
    return count() == 0;
  }

  /** Called when a leader goes to sleep for so long after the latest {@link #findNext}. */
  void leaderSleeps(long nanos) {}

  /** Called before an arrival that may be due sooner than the leader expects. */
  final void rouseLeader() {
    if (leader != null && leader == takers.first() && !leaderIsLate) {
      Headroom.deep();
      leaderIsLate = true;
    }
  }

  public final @Nullable E poll() {
    while (true) {
      NextDue<E> next = change(this::removeNext);
      // A field is read first, as a call could overflow the stack and lose the element.
      if (next.element != null || !next.isUndecided()) {
        return next.element;
      }
    }
  }

  /** Returns null if the time runs out, or if the queue is closed and empty. */
  public final @Nullable E take(long nanos) throws InterruptedException {
    if (Thread.interrupted()) {
      throw new InterruptedException();
    }
    E due = change(this::removeNext).element;
    return due != null ? due : await(new Taker(nanos));
  }

  public final @Nullable E peek() {
    NextDue<E> next;
    do {
      next = run(this::findNextOrEarliest, () -> NextDue.of(earliest(true)));
    } while (next.isUndecided());
    return next.element;
  }

  public final int drainTo(Collection<? super E> target, int maxElements) {
    return change(
        () -> {
          int count = 0;
          while (count < maxElements) {
            NextDue<E> next = findNext();
            E due = next.element;
            if (due != null) {
              target.add(due);
              next.remove();
              count++;
            } else if (!next.isUndecided()) {
              break;
            }
          }
          return count;
        });
  }

  @Override
  protected final boolean mayWake() {
    return !putters.isEmpty()
        || (takers.first() != null && (takers.first() != leader || leaderIsLate || isClosed()));
  }

  @Override
  protected final @Nullable Thread signalTaker() {
    boolean concerned = awaitsNothing() ? isClosed() : takers.first() != leader || leaderIsLate;
    return concerned && takers.first() instanceof Sleeper<?> first && !first.isSignalled()
        ? first.signal()
        : null;
  }

  private NextDue<E> findNextOrEarliest() {
    NextDue<E> next = findNext();
    return next.nanosToWait == 0 ? next : findEarliest();
  }

  private final class Taker extends Sleeper<E> {
    Taker(long nanos) {
      super(takers, nanos);
    }

    @Override
    protected @Nullable E attempt() {
      boolean leads = takers.first() == null || takers.first() == this;
      if (leads) {
        leader = null;
        leaderIsLate = false;
      }
      NextDue<E> next = removeNext();
      E due = next.element;
      if (due != null) {
        return due;
      } else if (isClosed() && count() == 0) {
        giveUp();
      } else if (next.isUndecided()) {
        persist();
      } else if (leads) {
        leaderSleeps(next.nanosToWait);
        leader = this;
      }
      retryIn(leads || next.isUndecided() ? next.nanosToWait : FOREVER);
      return null;
    }

    @Override
    protected void finish() {
      if (leader == this) {
        // Or the queue would keep its thread, and that thread's class loader.
        leader = null;
      }
    }
  }
}
