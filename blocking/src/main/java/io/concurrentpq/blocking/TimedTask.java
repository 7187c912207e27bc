package io.concurrentpq.blocking;

import static java.util.Objects.requireNonNull;
import static java.util.concurrent.TimeUnit.NANOSECONDS;

import io.concurrentpq.blocking.internal.pool.Workers;
import io.concurrentpq.blocking.internal.timer.Alarm;
import io.concurrentpq.blocking.internal.timer.Clock;
import io.concurrentpq.blocking.internal.timer.KeyedTimetable;
import io.concurrentpq.blocking.internal.timer.Timetable;
import java.time.Duration;
import java.util.concurrent.Callable;
import java.util.concurrent.Delayed;
import java.util.concurrent.FutureTask;
import java.util.concurrent.RunnableScheduledFuture;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/** A task of a {@link PriorityScheduler}. Its alarm has its time and its priority. */
final class TimedTask<T> extends FutureTask<T>
    implements RunnableScheduledFuture<T>, ScheduledTask<T> {

  private final PriorityScheduler scheduler;
  private final Bell<T> alarm;

  /** Positive for a fixed rate, negative for a fixed delay, and 0 for one run. */
  private final long period;

  /** What stands for this task in the queue: itself, unless a subclass has decorated it. */
  RunnableScheduledFuture<T> queued = this;

  /** An alarm that also adapts a {@code Runnable}, which spares each timer an object. */
  static final class Bell<T> extends Alarm<Runnable> implements Callable<T> {
    private @Nullable Runnable action;

    Bell(Timetable<Runnable> timetable, long time, long priority, @Nullable Runnable action) {
      super(timetable, time);
      this.priority = priority;
      this.action = action;
    }

    @Override
    public @Nullable T call() {
      Runnable own = action;
      if (own != null) {
        own.run();
      }
      return null;
    }

    @Override
    public String toString() {
      return String.valueOf(action);
    }
  }

  TimedTask(PriorityScheduler scheduler, Bell<T> alarm, Callable<T> callable, long period) {
    super(requireNonNull(callable, "task is null"));
    this.scheduler = scheduler;
    this.alarm = alarm;
    this.period = period;
  }

  boolean isOf(Timetable<Runnable> timetable) {
    return alarm.timetable == timetable;
  }

  /** Joins the queue, unless that has this many tasks. */
  boolean enter(int capacity) {
    KeyedTimetable<Runnable> timetable = timetable();
    return timetable.change(
        () ->
            timetable.count() < capacity
                && timetable.set(alarm, queued, alarm.key(), alarm.priority));
  }

  boolean leaveQueue() {
    return alarm.cancel();
  }

  @Override
  public boolean reschedule(Duration delay) {
    KeyedTimetable<Runnable> timetable = timetable();
    long time = timetable.clock.in(NANOSECONDS.convert(delay));
    return timetable.change(
        () -> alarm.isQueued() && !isDone() && timetable.set(alarm, queued, time, alarm.priority));
  }

  @Override
  public boolean reprioritize(long priority) {
    KeyedTimetable<Runnable> timetable = timetable();
    return timetable.change(
        () -> alarm.isQueued() && !isDone() && timetable.set(alarm, queued, alarm.key(), priority));
  }

  @Override
  public boolean isPeriodic() {
    return period != 0;
  }

  @Override
  public long getDelay(TimeUnit unit) {
    return unit.convert(Clock.between(timetable().clock.now(), alarm.key()), NANOSECONDS);
  }

  @Override
  public int compareTo(Delayed other) {
    if (other instanceof TimedTask<?> task && task.isOf(alarm.timetable)) {
      int order = Long.compare(alarm.key(), task.alarm.key());
      // So that a sorted set keeps both.
      return order != 0 ? order : Integer.compare(hashCode(), task.hashCode());
    }
    return Long.compare(getDelay(NANOSECONDS), other.getDelay(NANOSECONDS));
  }

  @Override
  public boolean cancel(boolean mayInterruptIfRunning) {
    boolean cancelled = super.cancel(mayInterruptIfRunning);
    if (cancelled && scheduler.getRemoveOnCancelPolicy() && leaveQueue()) {
      Workers.endIfDrained(scheduler);
    }
    return cancelled;
  }

  @Override
  public void run() {
    if (!scheduler.mayRun(this)) {
      cancel(false);
    } else if (!isPeriodic()) {
      super.run();
    } else if (runAndReset()) {
      repeat();
    }
  }

  @Override
  protected void done() {
    alarm.action = null;
  }

  /** The bound does not apply, or a full queue would end the task without a word. */
  private void repeat() {
    KeyedTimetable<Runnable> timetable = timetable();
    long time = period > 0 ? Clock.after(alarm.key(), period) : timetable.clock.in(-period);
    if (scheduler.mayRun(this)) {
      timetable.change(() -> timetable.set(alarm, queued, time, alarm.priority));
      // A shutdown or a cancel may have come before the task was back, and missed it.
      if ((scheduler.mayRun(this) && !isCancelled()) || !scheduler.remove(this)) {
        scheduler.prestartCoreThread();
        return;
      }
    }
    cancel(false);
  }

  private KeyedTimetable<Runnable> timetable() {
    return (KeyedTimetable<Runnable>) alarm.timetable;
  }
}
