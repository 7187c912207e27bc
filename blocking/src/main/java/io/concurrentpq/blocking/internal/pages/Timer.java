package io.concurrentpq.blocking.internal.pages;

import io.concurrentpq.blocking.internal.timer.Clock;
import io.concurrentpq.partition.internal.Node;
import java.util.concurrent.Callable;
import java.util.concurrent.FutureTask;
import org.jspecify.annotations.Nullable;

/**
 * A task as {@link Timers} sees it. It is the future itself, since a second object would add a
 * third to a timer's memory.
 *
 * @param <T> the type of the result
 */
public abstract class Timer<T extends @Nullable Object> extends FutureTask<T> {

  /** It has not been queued, or was taken out other than to run. */
  static final int OUTSIDE = -1;

  static final int REFUSED = -2;

  /** Written under the lock that guards its place. */
  volatile long time;

  /** The shared lock guards this. */
  long priority;

  /**
   * The {@link Page} that holds it, the node that ranks or last ranked it, or null. Read without a
   * lock, it only tells which lock to take: the page's stripe, or else the shared one.
   */
  @Nullable Node<?> place;

  /** Its index in a page, 0 once it has been ranked or taken, or one of the two constants. */
  int slot = OUTSIDE;

  protected Timer(Callable<T> callable, long time, long priority) {
    super(callable);
    this.time = time;
    this.priority = priority;
  }

  /** Returns what stands for this timer in the queue: itself, or its decorator. */
  public final Runnable entry() {
    return place instanceof Decoration decoration ? decoration.decorator : this;
  }

  /** Returns whether it found the queue full, and has not been queued since. */
  public final boolean isRefused() {
    return slot == REFUSED;
  }

  /** Reads a field at each end, as a timer mostly lies across two cache lines. */
  protected int touch() {
    return slot + (isDone() ? 1 : 0);
  }

  protected final long time() {
    return time;
  }

  /** Returns whether a shutdown keeps it at this delay. It may call a user's code. */
  protected boolean outlivesShutdown(long delay) {
    return true;
  }

  /** Returns the time from the end of a run to the next, if that is fixed, and otherwise 0. */
  protected long fixedDelay() {
    return 0;
  }

  /** Returns whether it repeats, and is between the start of a run and being queued again. */
  protected boolean isRepeating() {
    return false;
  }

  /**
   * Under the shared lock, has the next run keep the present time. Returns false if none follows.
   */
  protected boolean holdNextTime() {
    return false;
  }

  /** Under the shared lock, returns the time of the run after the one that has just ended. */
  protected long nextTime(long now) {
    return Clock.NEVER;
  }
}
