package io.concurrentpq.blocking.internal.scheduler;

import static java.util.concurrent.TimeUnit.NANOSECONDS;

import io.concurrentpq.blocking.ScheduledTask;
import io.concurrentpq.blocking.internal.pages.Timer;
import io.concurrentpq.blocking.internal.timer.Clock;
import java.time.Duration;
import java.util.concurrent.Callable;
import java.util.concurrent.Delayed;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.RunnableScheduledFuture;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/** A task of a scheduler that runs once, and the base of one that repeats. */
public class TimedTask<T extends @Nullable Object> extends Timer<T>
    implements RunnableScheduledFuture<T>, ScheduledTask<T> {
  private static final Callable<@Nullable Object> NOTHING = () -> null;

  final Scheduling scheduling;

  /** A {@code Runnable} runs from {@link #set}, as an adapter would add a quarter to the memory. */
  private @Nullable Runnable action;

  TimedTask(Scheduling scheduling, Callable<T> callable, long time, long priority) {
    super(callable, time, priority);
    this.scheduling = scheduling;
  }

  @SuppressWarnings("unchecked")
  TimedTask(Scheduling scheduling, Runnable action, long time, long priority) {
    this(scheduling, (Callable<T>) NOTHING, time, priority);
    this.action = action;
  }

  /** Runs the initialiser now. It would fail for good if a call on a full stack were first. */
  static void load() {}

  /** Returns the future that {@code decorateTask} made of this one. */
  @SuppressWarnings("unchecked")
  public final RunnableScheduledFuture<T> decorated() {
    return (RunnableScheduledFuture<T>) entry();
  }

  @Override
  public final boolean reschedule(Duration delay) {
    return scheduling.timers.reschedule(this, NANOSECONDS.convert(delay), scheduling.now());
  }

  @Override
  public final boolean reprioritize(long priority) {
    return scheduling.timers.reprioritize(this, priority);
  }

  @Override
  public boolean isPeriodic() {
    return false;
  }

  @Override
  public final long getDelay(TimeUnit unit) {
    return unit.convert(Clock.between(scheduling.now(), time()), NANOSECONDS);
  }

  @Override
  public final int compareTo(Delayed other) {
    if (other instanceof TimedTask<?> task && task.scheduling == scheduling) {
      int order = Long.compare(time(), task.time());
      // So that a sorted set keeps both.
      return order != 0 ? order : Integer.compare(hashCode(), task.hashCode());
    }
    return Long.compare(getDelay(NANOSECONDS), other.getDelay(NANOSECONDS));
  }

  @Override
  public final boolean cancel(boolean mayInterruptIfRunning) {
    boolean cancelled = super.cancel(mayInterruptIfRunning);
    if (cancelled && scheduling.hooks.removesOnCancel() && scheduling.timers.remove(this)) {
      scheduling.endIfDrained();
    }
    return cancelled;
  }

  @Override
  public final void run() {
    if (!scheduling.mayRun(this)) {
      cancel(false);
    } else if (!isRefused()
        || isDone()
        || (!isPeriodic() && decorated().getDelay(NANOSECONDS) <= 0)) {
      runOnce();
    } else if (!scheduling.readmit(this)) {
      // A policy has run it, or has given it to an executor in a wrapper.
      throw refuse("it cannot run before it is due, or repeat without a place");
    }
  }

  @Override
  public final String toString() {
    Runnable waiting = action;
    String text = super.toString();
    return waiting == null ? text : text.replace(NOTHING.toString(), waiting.toString());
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
    // First, so that whoever sees the future fail can rely on the listener having been told.
    scheduling.options.report(failure);
    super.setException(failure);
  }

  @Override
  protected final boolean outlivesShutdown(long delay) {
    return scheduling.keepsAt(this, delay);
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

  /** Takes a failure for the outcome of a run that could not start. */
  void failToStart(Throwable failure) {
    if (!isDone()) {
      setException(failure);
    }
  }

  /** Fails a task that the rejection policy cannot deal with, and returns what to throw. */
  final RejectedExecutionException refuse(String reason) {
    var refusal =
        new RejectedExecutionException(
            "the scheduler's queue is full at "
                + scheduling.timers.capacity()
                + " tasks, and the rejection policy does not apply to this one: "
                + reason);
    super.setException(refusal);
    return refusal;
  }
}
