package io.concurrentpq.blocking.internal.pages;

import io.concurrentpq.blocking.internal.timer.TimedNode;
import io.concurrentpq.partition.internal.Node;
import java.util.concurrent.Callable;
import java.util.concurrent.FutureTask;
import java.util.concurrent.RunnableScheduledFuture;
import org.jspecify.annotations.Nullable;

/**
 * A task as {@link Timers} sees it. It is the future itself, since a second object would add a
 * third to a timer's memory.
 *
 * @param <T> the type of the result
 */
public abstract class Timer<T extends @Nullable Object> extends FutureTask<T> {

  /** The {@link #index} of a timer that is ranked, or that a worker has taken. */
  static final int ACCEPTED = 0;

  /** The {@link #index} of a timer that has never been queued, or was removed without being run. */
  static final int OUTSIDE = -1;

  /** The {@link #index} of a timer that found the queue full, and has not been queued since. */
  static final int REJECTED = -2;

  /** When it is due. It is written under the lock that guards its holder. */
  volatile long time;

  /** The shared lock guards this. */
  long priority;

  /**
   * The {@link Page} that holds it, the node that ranks or last ranked it, or null. Read without a
   * lock, it only tells which lock to take: the page's stripe, or else the shared one.
   */
  @Nullable Node<?> holder;

  /** Its index in its page, or else one of the three constants. */
  int index = OUTSIDE;

  protected Timer(Callable<T> callable, long time, long priority) {
    super(callable);
    this.time = time;
    this.priority = priority;
  }

  /**
   * Sets the decorator that represents this timer in the queue. The timer must not be queued yet.
   */
  public final void decorate(RunnableScheduledFuture<?> decorator) {
    holder = new Decoration(decorator);
  }

  /** Returns this timer's entry in the queue: its decorator if it has one, and otherwise itself. */
  public final Runnable entry() {
    return holder instanceof Decoration decoration ? decoration.decorator : this;
  }

  /** Returns whether it found the queue full, and has not been queued since. */
  public final boolean isRejected() {
    return index == REJECTED;
  }

  protected final long time() {
    return time;
  }

  /** Skips the volatile store, which costs a fence, in the usual case that the time is the same. */
  final void setTime(long newTime) {
    if (time != newTime) {
      time = newTime;
    }
  }

  /** Returns null for a timer that runs once. A field would make every timer larger. */
  protected @Nullable Repetition repetition() {
    return null;
  }

  /** Loads the timer into the cache. It reads a field at each end, as it may span two lines. */
  protected int touch() {
    return index + (isDone() ? 1 : 0);
  }

  /** Under the shared lock, returns the node that ranks it, or null. */
  @SuppressWarnings("unchecked")
  final @Nullable TimedNode<Runnable> rank() {
    return holder instanceof TimedNode<?> node && node.isQueued()
        ? (TimedNode<Runnable>) node
        : null;
  }

  /** The caller holds the shared lock. */
  final boolean isQueued() {
    return holder instanceof Page || rank() != null;
  }
}
