package io.concurrentpq.blocking.internal.scheduler;

import static java.util.concurrent.TimeUnit.NANOSECONDS;

import io.concurrentpq.blocking.ScheduledTask;
import io.concurrentpq.blocking.internal.pages.Timer;
import io.concurrentpq.blocking.internal.timer.Clock;
import io.concurrentpq.internal.StackCheck;
import java.time.Duration;
import java.util.concurrent.Callable;
import java.util.concurrent.Delayed;
import java.util.concurrent.Future;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.RunnableScheduledFuture;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/** A task of a scheduler that runs once, and the base of one that repeats. */
public class TimedTask<T extends @Nullable Object> extends Timer<T>
    implements RunnableScheduledFuture<T>, ScheduledTask<T> {

  final Scheduling scheduling;

  /**
   * A task that is a {@code Runnable}. It is run by {@link #set}, after a callable that does
   * nothing, because an adapter would add a quarter to a timer's memory.
   */
  private @Nullable Runnable action;

  TimedTask(Scheduling scheduling, Callable<T> callable, long time, long priority) {
    super(callable, time, priority);
    this.scheduling = scheduling;
  }

  @SuppressWarnings("unchecked")
  TimedTask(Scheduling scheduling, Runnable action, long time, long priority) {
    this(scheduling, (Callable<T>) Scheduling.NOTHING, time, priority);
    this.action = action;
  }

  /** Cancels a queued entry in a call that has already checked the stack and changed something. */
  static void cancelWithinCall(Future<?> entry) {
    if (entry instanceof TimedTask<?> task) {
      task.cancelAndRemove(false);
    } else {
      entry.cancel(false);
    }
  }

  /** Returns the future that {@code decorateTask} made of this one. */
  @SuppressWarnings("unchecked")
  public final RunnableScheduledFuture<T> decorated() {
    return (RunnableScheduledFuture<T>) entry();
  }

  @Override
  public final boolean reschedule(Duration delay) {
    StackCheck.ensureRoom();
    return scheduling.timers.reschedule(this, NANOSECONDS.convert(delay), scheduling.now());
  }

  @Override
  public final boolean reprioritize(long priority) {
    StackCheck.ensureRoom();
    return scheduling.timers.reprioritize(this, priority);
  }

  @Override
  public final boolean isPeriodic() {
    return repetition() != null;
  }

  @Override
  public final long getDelay(TimeUnit unit) {
    return unit.convert(Clock.between(scheduling.now(), time()), NANOSECONDS);
  }

  @Override
  public final int compareTo(Delayed other) {
    if (other instanceof TimedTask<?> task && task.scheduling == scheduling) {
      int order = Long.compare(time(), task.time());
      // Ties are broken so that a sorted set keeps both tasks.
      return order != 0 ? order : Integer.compare(hashCode(), task.hashCode());
    }
    return Long.compare(getDelay(NANOSECONDS), other.getDelay(NANOSECONDS));
  }

  @Override
  public final boolean cancel(boolean mayInterruptIfRunning) {
    StackCheck.ensureRoomForNestedCall();
    return cancelAndRemove(mayInterruptIfRunning);
  }

  @Override
  public final void run() {
    StackCheck.ensureRoom();
    if (!scheduling.mayRun(this)) {
      cancelAndRemove(false);
    } else if (!isRejected()
        || isDone()
        || (!isPeriodic() && decorated().getDelay(NANOSECONDS) <= 0)) {
      runOnce();
    } else if (!scheduling.readmit(this)) {
      // A policy has run it, or has given it to an executor in a wrapper.
      throw reject("it cannot run before it is due, or repeat while there is no room for it");
    }
  }

  @Override
  public final String toString() {
    Runnable waiting = action;
    String text = super.toString();
    return waiting == null ? text : text.replace(Scheduling.NOTHING.toString(), waiting.toString());
  }

  @Override
  protected final void set(T result) {
    Runnable own = action;
    try {
      if (own != null) {
        own.run();
      }
    } catch (Throwable e) {
      setException(e);
      return;
    }
    super.set(result);
  }

  @Override
  protected void setException(Throwable failure) {
    // The listener is called first, so that it has run by the time anyone sees the future fail.
    scheduling.options.report(failure);
    super.setException(failure);
  }

  @Override
  protected final int touch() {
    return (action == null ? 0 : 1) + (isDone() ? 1 : 0);
  }

  @Override
  protected void done() {
    action = null;
  }

  void runOnce() {
    super.run();
  }

  /** Fails this task because a run could not be started. */
  void failToStart(Throwable failure) {
    if (!isDone()) {
      setException(failure);
    }
  }

  /** Fails a task that the rejection policy cannot deal with, and returns what to throw. */
  final RejectedExecutionException reject(String reason) {
    var rejection =
        new RejectedExecutionException(
            "the scheduler's queue is full at "
                + scheduling.timers.capacity()
                + " tasks, and the rejection policy does not apply to this one: "
                + reason);
    super.setException(rejection);
    return rejection;
  }

  private boolean cancelAndRemove(boolean mayInterruptIfRunning) {
    boolean cancelled = super.cancel(mayInterruptIfRunning);
    if (cancelled && scheduling.removesOnCancel() && scheduling.timers.remove(this)) {
      scheduling.queue.afterRemoval();
    }
    return cancelled;
  }
}
