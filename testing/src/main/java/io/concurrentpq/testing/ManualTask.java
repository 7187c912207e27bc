package io.concurrentpq.testing;

import static java.util.concurrent.TimeUnit.NANOSECONDS;

import io.concurrentpq.blocking.ScheduledTask;
import java.time.Duration;
import java.time.Instant;
import java.util.concurrent.Callable;
import java.util.concurrent.Delayed;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.FutureTask;
import java.util.concurrent.RunnableScheduledFuture;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import org.jspecify.annotations.Nullable;

/** A task and its future. */
final class ManualTask<T> extends FutureTask<T>
    implements RunnableScheduledFuture<T>, ScheduledTask<T> {
  private static final Deadline UNSCHEDULED = new Deadline(Times.NEVER, 0, -1);

  private final Timeline timeline;
  private final Driver driver;

  /** Null for a Callable, whose failure is left to whoever reads the future. */
  private final @Nullable Runnable runnable;

  /** Zero for a task that runs once. */
  private final long periodNanos;

  private final boolean fixedRate;

  /** Written under the timeline's lock. */
  volatile Deadline deadline = UNSCHEDULED;

  /** Whether its next run was set while it ran. The timeline's lock guards this. */
  boolean rescheduled;

  ManualTask(Timeline timeline, Driver driver, Callable<T> callable) {
    super(callable);
    this.timeline = timeline;
    this.driver = driver;
    this.runnable = null;
    this.periodNanos = 0;
    this.fixedRate = false;
  }

  ManualTask(
      Timeline timeline,
      Driver driver,
      Runnable runnable,
      @Nullable T result,
      long periodNanos,
      boolean fixedRate) {
    super(runnable, result);
    this.timeline = timeline;
    this.driver = driver;
    this.runnable = runnable;
    this.periodNanos = periodNanos;
    this.fixedRate = fixedRate;
  }

  /** Returns the task with the earlier deadline, of those that are not null. */
  static @Nullable ManualTask<?> earlier(@Nullable ManualTask<?> a, @Nullable ManualTask<?> b) {
    return a == null || (b != null && Deadline.byTime(b.deadline, a.deadline) < 0) ? b : a;
  }

  /** Returns when a periodic task is due again, if its run has ended now. */
  Instant nextRun(Instant now) {
    return Times.after(fixedRate ? deadline.time() : now, periodNanos);
  }

  @Override
  public boolean reschedule(Duration delay) {
    long nanos = Times.nanos("delay", delay);
    boolean moved = timeline.reschedule(this, nanos);
    if (moved) {
      driver.noteDelay(nanos);
    }
    return moved;
  }

  @Override
  public boolean reprioritize(long priority) {
    return timeline.reprioritize(this, priority);
  }

  @Override
  public void run() {
    if (isPeriodic() ? timeline.isShutdown() : timeline.isStopped()) {
      cancel(false);
    } else if (!isPeriodic()) {
      super.run();
    } else if (runAndReset()) {
      timeline.repeat(this);
    }
  }

  @Override
  protected void setException(Throwable failure) {
    super.setException(failure);
    if (runnable != null && !isCancelled()) {
      driver.report(failure);
    }
  }

  @Override
  protected void done() {
    timeline.remove(this);
  }

  @Override
  public T get() throws InterruptedException, ExecutionException {
    if (!isDone()) {
      driver.mayWait("get()", this, Long.MAX_VALUE);
    }
    return super.get();
  }

  @Override
  public T get(long timeout, TimeUnit unit)
      throws InterruptedException, ExecutionException, TimeoutException {
    long nanos = Times.nanos(timeout, unit);
    if (!isDone() && !driver.mayWait("get()", this, nanos)) {
      throw new TimeoutException(this + " has not ended: " + Driver.ADVICE);
    }
    return super.get(timeout, unit);
  }

  @Override
  public boolean isPeriodic() {
    return periodNanos != 0;
  }

  @Override
  public long getDelay(TimeUnit unit) {
    Instant due = deadline.time();
    return due.equals(Times.NEVER)
        ? unit.convert(Long.MAX_VALUE, NANOSECONDS)
        : unit.convert(Times.between(timeline.now(), due));
  }

  @Override
  public int compareTo(Delayed other) {
    return other instanceof ManualTask<?> task && task.timeline == timeline
        ? Deadline.byTime(deadline, task.deadline)
        : Long.compare(getDelay(NANOSECONDS), other.getDelay(NANOSECONDS));
  }

  @Override
  public String toString() {
    Instant due = deadline.time();
    String state;
    if (isDone()) {
      state = isCancelled() ? "cancelled" : "done";
    } else if (timeline.isStopped()) {
      state = "stopped by shutdownNow";
    } else {
      state =
          due.equals(Times.NEVER) ? "never due" : "due in " + Times.between(timeline.now(), due);
    }
    return (isPeriodic() ? "PeriodicTask[" : "Task[")
        + state
        + (runnable == null ? "]" : ", " + runnable + "]");
  }
}
