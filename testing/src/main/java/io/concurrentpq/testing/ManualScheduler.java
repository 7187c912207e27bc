package io.concurrentpq.testing;

import static java.util.Objects.requireNonNull;
import static java.util.concurrent.TimeUnit.NANOSECONDS;

import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.CancellationException;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Future;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.ScheduledFuture;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import org.jspecify.annotations.Nullable;

/**
 * A scheduler for tests, whose time moves only when the test moves it.
 *
 * <pre>{@code
 * ManualScheduler time = new ManualScheduler();
 * Future<String> reply = time.schedule(() -> "late", 1, HOURS);
 * time.advance(Duration.ofHours(1)); // returns at once, with the reply done
 * }</pre>
 *
 * <p>It has no thread. Tasks run inside {@link #advance}, {@link #advanceToNext} and {@link
 * #runDue}, on the caller's thread, by time and then in the order of their submission. {@code
 * invokeAll}, {@code invokeAny} and {@link #close} run what is due instead of waiting for it. Any
 * thread may make any call, and calls that run tasks take turns. Each task starts with the
 * interrupt flag clear, and afterwards the caller's flag is as it was before.
 *
 * <p>Cancelling, periodic tasks and shutdown are those of a {@link
 * java.util.concurrent.ScheduledThreadPoolExecutor} that removes cancelled tasks. A delay of {@link
 * Long#MAX_VALUE} nanoseconds or more means never.
 *
 * <h2>Mistakes</h2>
 *
 * <p>What a task throws fails its future. If the task is a {@link Runnable}, the call that ran it
 * does the rest of its work and then throws an {@link AssertionError} with that cause. A call stops
 * with an {@code AssertionError} once its tasks have added a million more with no delay, or have
 * come back a hundred million times; {@link #setLoopLimit} changes both numbers.
 *
 * <p>The thread that last moved the time, or else made the scheduler, is expected to move it next,
 * so it never waits for a task or for termination; nor does a task. A wait with a timeout times out
 * at once, and one without throws {@link IllegalStateException}. On other threads waits are real,
 * and their timeouts are in real time.
 */
public final class ManualScheduler implements ScheduledExecutorService, AutoCloseable {
  private final Instant start;
  private final Timeline timeline;
  private final Driver driver;
  private final Clock clock;

  /** Starts at {@link Instant#EPOCH}. */
  public ManualScheduler() {
    this(Instant.EPOCH);
  }

  /** Starts at the given time, which is any but {@link Instant#MAX}. */
  public ManualScheduler(Instant start) {
    if (requireNonNull(start, "start is null").equals(Times.NEVER)) {
      throw new IllegalArgumentException("start is Instant.MAX: pass an earlier time");
    }
    this.start = start;
    timeline = new Timeline(start);
    driver = new Driver(timeline);
    clock = new ManualClock(timeline, ZoneOffset.UTC);
  }

  /** Returns a clock in UTC that shows this scheduler's time. */
  public Clock clock() {
    return clock;
  }

  /** Returns the nanoseconds since the start. Like {@link System#nanoTime}, it can wrap. */
  public long nanoTime() {
    Instant now = timeline.now();
    long seconds = now.getEpochSecond() - start.getEpochSecond();
    return seconds * 1_000_000_000 + (now.getNano() - start.getNano());
  }

  /**
   * Moves the time on, and runs what falls due on the way. Each task sees its own deadline as the
   * time, unless a {@link #jump} has passed it.
   *
   * @throws IllegalArgumentException if the time is negative, or leads past the last instant
   * @throws IllegalStateException if called from inside a task
   */
  public void advance(Duration time) {
    driver.drive(
        "advance",
        () -> {
          driver.runUpTo(after(time));
          return true;
        });
  }

  /**
   * Moves the time on and runs nothing, as a stall would. The next call runs what is overdue.
   *
   * @throws IllegalArgumentException if the time is negative, or leads past the last instant
   * @throws IllegalStateException if called from inside a task
   */
  public void jump(Duration time) {
    driver.drive(
        "jump",
        () -> {
          timeline.moveTo(after(time));
          return true;
        });
  }

  /**
   * Runs what is due now, and what those tasks add with no delay.
   *
   * @throws IllegalStateException if called from inside a task
   */
  public void runDue() {
    driver.drive(
        "runDue",
        () -> {
          driver.runUpTo(timeline.now());
          return true;
        });
  }

  /**
   * Moves the time to the next deadline, unless that has passed, and runs what is due then.
   *
   * @return false, with the time unchanged, if no task will ever be due
   * @throws IllegalStateException if called from inside a task
   */
  public boolean advanceToNext() {
    return driver.drive(
        "advanceToNext",
        () -> {
          Instant next = timeline.nextDeadline();
          if (next.equals(Times.NEVER)) {
            return false;
          }
          Instant now = timeline.now();
          driver.runUpTo(next.isAfter(now) ? next : now);
          return true;
        });
  }

  /** Returns a snapshot of the tasks that wait, in the order in which they would run. */
  public List<ScheduledFuture<?>> pending() {
    return List.copyOf(timeline.pending());
  }

  /**
   * Waits until at least so many tasks are pending, for code that schedules from another thread.
   *
   * @param realTime how long to wait, by the system's clock
   */
  public void awaitPending(int count, Duration realTime)
      throws InterruptedException, TimeoutException {
    if (count < 0) {
      throw new IllegalArgumentException("count is " + count + ": pass zero or more");
    }
    long nanos = NANOSECONDS.convert(Times.notNegative("realTime", realTime));
    if (!timeline.await(() -> timeline.size() >= count, nanos)) {
      throw new TimeoutException(
          "%d of %d tasks are pending after %s: check that the code under test uses this scheduler"
              .formatted(timeline.size(), count, realTime));
    }
  }

  /**
   * Sets when a call gives up on what looks like an endless loop. A call that runs tasks throws an
   * {@link AssertionError} once they have added this many more with no delay, or have come back a
   * hundred times as often. The default is a million.
   *
   * @param tasks the limit for each call
   * @throws IllegalArgumentException if the limit is zero or negative
   */
  public void setLoopLimit(int tasks) {
    if (tasks < 1) {
      throw new IllegalArgumentException("tasks is " + tasks + ": pass at least 1");
    }
    driver.setLoopLimit(tasks);
  }

  @Override
  public void execute(Runnable task) {
    enqueue(once(task, null), 0);
  }

  @Override
  public Future<?> submit(Runnable task) {
    return add(once(task, null), 0);
  }

  @Override
  public <T> Future<T> submit(Runnable task, T result) {
    return add(once(task, result), 0);
  }

  @Override
  public <T> Future<T> submit(Callable<T> task) {
    return add(once(task), 0);
  }

  @Override
  public ScheduledFuture<?> schedule(Runnable task, long delay, TimeUnit unit) {
    return add(once(task, null), Times.nanos(delay, unit));
  }

  @Override
  public <T> ScheduledFuture<T> schedule(Callable<T> task, long delay, TimeUnit unit) {
    return add(once(task), Times.nanos(delay, unit));
  }

  @Override
  public ScheduledFuture<?> scheduleAtFixedRate(
      Runnable task, long delay, long period, TimeUnit unit) {
    return add(periodic(task, period, unit, true), Times.nanos(delay, unit));
  }

  @Override
  public ScheduledFuture<?> scheduleWithFixedDelay(
      Runnable task, long delay, long period, TimeUnit unit) {
    return add(periodic(task, period, unit, false), Times.nanos(delay, unit));
  }

  /** Submits the tasks, and runs what is due. */
  @Override
  public <T> List<Future<T>> invokeAll(Collection<? extends Callable<T>> tasks)
      throws InterruptedException {
    return invokeAll(tasks, Long.MAX_VALUE, NANOSECONDS);
  }

  /** Tasks take no manual time, so only a timeout of zero or less runs out. */
  @Override
  public <T> List<Future<T>> invokeAll(
      Collection<? extends Callable<T>> tasks, long timeout, TimeUnit unit)
      throws InterruptedException {
    boolean inTime = Times.nanos(timeout, unit) > 0;
    List<ManualTask<T>> futures = prepare(tasks);
    try {
      if (inTime) {
        futures.forEach(future -> enqueue(future, 0));
        driver.runDueUntil(() -> false);
      }
      return new ArrayList<>(futures);
    } finally {
      futures.forEach(future -> future.cancel(false));
    }
  }

  /** Submits the tasks, runs what is due until one has succeeded, and cancels the others. */
  @Override
  public <T> T invokeAny(Collection<? extends Callable<T>> tasks)
      throws InterruptedException, ExecutionException {
    List<ManualTask<T>> futures = prepare(requireSome(tasks));
    try {
      futures.forEach(future -> enqueue(future, 0));
      Throwable failure = null;
      for (ManualTask<T> future : futures) {
        driver.runDueUntil(future::isDone);
        // It has not run if shutdownNow took it away.
        future.cancel(false);
        try {
          return future.get();
        } catch (ExecutionException e) {
          failure = e.getCause();
        } catch (CancellationException e) {
          failure = e;
        }
      }
      throw new ExecutionException(failure);
    } finally {
      futures.forEach(future -> future.cancel(false));
    }
  }

  /** Tasks take no manual time, so only a timeout of zero or less runs out. */
  @Override
  public <T> T invokeAny(Collection<? extends Callable<T>> tasks, long timeout, TimeUnit unit)
      throws InterruptedException, ExecutionException, TimeoutException {
    requireSome(tasks);
    if (Times.nanos(timeout, unit) <= 0) {
      throw new TimeoutException("the timeout is " + timeout + ", so no task has run");
    }
    return invokeAny(tasks);
  }

  /** Refuses new tasks and cancels the periodic ones. The others still run when they are due. */
  @Override
  public void shutdown() {
    timeline.shutdown();
  }

  @Override
  public List<Runnable> shutdownNow() {
    return timeline.stop();
  }

  @Override
  public boolean isShutdown() {
    return timeline.isShutdown();
  }

  @Override
  public boolean isTerminated() {
    return timeline.isTerminated();
  }

  @Override
  public boolean awaitTermination(long timeout, TimeUnit unit) throws InterruptedException {
    return awaitEnd("awaitTermination", Times.nanos(timeout, unit));
  }

  /**
   * Shuts down, runs what is due, and waits for the tasks that are due later. An interrupt during
   * that wait stops them, and is kept.
   *
   * @throws IllegalStateException if there are such tasks, and this thread is the one to move the
   *     time; or if called from inside a task
   */
  @Override
  public void close() {
    driver.refuseInsideTask("close");
    shutdown();
    driver.runDueUntil(() -> false);
    try {
      awaitEnd("close", Long.MAX_VALUE);
    } catch (InterruptedException e) {
      shutdownNow();
      Thread.currentThread().interrupt();
    }
  }

  @Override
  public String toString() {
    return "ManualScheduler[%s, %d pending%s]"
        .formatted(timeline.now(), timeline.size(), isShutdown() ? ", shut down" : "");
  }

  private boolean awaitEnd(String name, long nanos) throws InterruptedException {
    return isTerminated()
        || (driver.mayWait(name, this, nanos) && timeline.await(timeline::isTerminated, nanos));
  }

  private Instant after(Duration time) {
    Instant target = Times.after(timeline.now(), Times.notNegative("time", time));
    if (target.equals(Times.NEVER)) {
      throw new IllegalArgumentException(
          "time is "
              + time
              + ", which leads past the last Instant: pass less, or use advanceToNext");
    }
    return target;
  }

  private <T> ManualTask<T> add(ManualTask<T> task, long delayNanos) {
    enqueue(task, delayNanos);
    return task;
  }

  private void enqueue(ManualTask<?> task, long delayNanos) {
    timeline.add(task, delayNanos);
    if (delayNanos <= 0) {
      driver.noteAddedWithoutDelay();
    }
  }

  private <T> ManualTask<T> once(Callable<T> task) {
    return new ManualTask<>(timeline, driver, requireNonNull(task, "task is null"));
  }

  private <T> ManualTask<T> once(Runnable task, @Nullable T result) {
    return new ManualTask<>(
        timeline, driver, requireNonNull(task, "task is null"), result, 0, false);
  }

  private ManualTask<?> periodic(Runnable task, long period, TimeUnit unit, boolean fixedRate) {
    requireNonNull(task, "task is null");
    long nanos = Times.nanos(period, unit);
    if (nanos <= 0) {
      throw new IllegalArgumentException("period is " + period + ": pass more than zero");
    }
    return new ManualTask<>(timeline, driver, task, null, nanos, fixedRate);
  }

  private <T> List<ManualTask<T>> prepare(Collection<? extends Callable<T>> tasks)
      throws InterruptedException {
    List<ManualTask<T>> futures = new ArrayList<>();
    requireNonNull(tasks, "tasks is null").forEach(task -> futures.add(once(task)));
    if (!futures.isEmpty() && Thread.interrupted()) {
      throw new InterruptedException();
    }
    return futures;
  }

  private static <C extends Collection<?>> C requireSome(C tasks) {
    if (requireNonNull(tasks, "tasks is null").isEmpty()) {
      throw new IllegalArgumentException("tasks is empty: pass at least one");
    }
    return tasks;
  }
}
