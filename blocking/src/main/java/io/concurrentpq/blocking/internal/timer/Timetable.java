package io.concurrentpq.blocking.internal.timer;

import io.concurrentpq.blocking.internal.guard.Guard;
import io.concurrentpq.blocking.internal.guard.Sleeper;
import io.concurrentpq.blocking.internal.guard.Waiter;
import io.concurrentpq.internal.Headroom;
import java.util.Collection;
import org.jspecify.annotations.Nullable;

/** Elements that leave only when they are due, and the threads that wait for that. */
public abstract class Timetable<E> extends Guard<E> {
  /*
   * The first taker in line leads: it alone sleeps until the next due time. It keeps its place until it
   * is done, however that comes about, and its exit then signals the next to lead. An arrival signals
   * the leader only if it is due sooner. A removal never does, as waking early is harmless.
   */

  /** After {@link #findDue} has failed: how long until it may succeed. At 0, at once. */
  long nanosToWait;

  private @Nullable Waiter leader;
  private boolean leaderIsLate;

  /** Returns false if the queue is closed. */
  public abstract boolean offer(E element, @Nullable Alarm<E> alarm);

  /** Does {@code Ticket.replace}. */
  abstract boolean replace(Alarm<E> alarm, E element);

  /**
   * Under the lock, returns the element that is next and due. Otherwise it returns null, and sets
   * {@link #nanosToWait}.
   */
  abstract @Nullable E findDue();

  /** Removes the element that {@link #findDue} has just returned. */
  abstract void removeFound();

  /** Under the lock, returns an element that is due first. It moves nothing if undisturbed. */
  abstract @Nullable E earliest(boolean undisturbed);

  /** Under the lock, removes a queued alarm. */
  abstract void remove(Alarm<E> alarm);

  /** Called when a leader goes to sleep for {@link #nanosToWait}. */
  void leaderSleeps() {}

  /** Called before an arrival that may be due sooner than the leader expects. */
  final void rouseLeader() {
    if (leader != null && leader == takers.first && !leaderIsLate) {
      Headroom.deep();
      leaderIsLate = true;
    }
  }

  public final @Nullable E poll() {
    while (true) {
      boolean[] unfinished = {false};
      E due =
          this.<@Nullable E>change(
              () -> {
                E found = pollDue();
                unfinished[0] = found == null && nanosToWait == 0;
                return found;
              });
      if (!unfinished[0]) {
        return due;
      }
    }
  }

  /** Returns null if the time runs out, or if the queue is closed and empty. */
  public final @Nullable E take(long nanos) throws InterruptedException {
    if (Thread.interrupted()) {
      throw new InterruptedException();
    }
    E due = this.<@Nullable E>change(this::pollDue);
    return due != null ? due : await(new Taker(nanos));
  }

  public final @Nullable E peek() {
    while (true) {
      boolean[] unfinished = {false};
      E next =
          this.<@Nullable E>run(
              () -> {
                E due = findDue();
                unfinished[0] = due == null && nanosToWait == 0;
                return due != null ? due : earliest(false);
              },
              () -> earliest(true));
      if (!unfinished[0]) {
        return next;
      }
    }
  }

  public final int drainTo(Collection<? super E> target, int maxElements) {
    return change(
        () -> {
          int count = 0;
          while (count < maxElements) {
            E due = findDue();
            if (due != null) {
              target.add(due);
              removeFound();
              count++;
            } else if (nanosToWait > 0) {
              break;
            }
          }
          return count;
        });
  }

  @Override
  protected final boolean mayWake() {
    return takers.first != null && (takers.first != leader || leaderIsLate || closed);
  }

  @Override
  protected final @Nullable Thread signalTaker() {
    boolean concerned = count() == 0 ? closed : takers.first != leader || leaderIsLate;
    return concerned && takers.first instanceof Sleeper<?> first && !first.isSignalled()
        ? first.signal()
        : null;
  }

  private @Nullable E pollDue() {
    E due = findDue();
    if (due != null) {
      removeFound();
    }
    return due;
  }

  private final class Taker extends Sleeper<E> {
    Taker(long nanos) {
      super(takers, nanos);
    }

    @Override
    protected @Nullable E attempt() {
      boolean leads = takers.first == null || takers.first == this;
      if (leads) {
        leader = null;
        leaderIsLate = false;
      }
      E due = pollDue();
      if (due != null) {
        return due;
      } else if (closed && count() == 0) {
        giveUp();
      } else if (nanosToWait == 0) {
        persist();
      } else if (leads) {
        leaderSleeps();
        leader = this;
      }
      napNanos = leads || nanosToWait == 0 ? nanosToWait : FOREVER;
      return null;
    }
  }
}
