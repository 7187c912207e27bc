package io.concurrentpq.testing;

import static java.util.Objects.requireNonNull;
import static java.util.concurrent.TimeUnit.NANOSECONDS;

import io.concurrentpq.blocking.PriorityScheduledExecutorService;
import io.concurrentpq.blocking.ScheduledTask;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.time.ZoneOffset;
import java.util.Collection;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Future;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.ScheduledFuture;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;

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
 * #runDue}, on the caller's thread. Among the tasks that are due, the smallest priority starts
 * first, then the earliest time, then the first to arrive. Every future is a {@link ScheduledTask}.
 * {@code invokeAll}, {@code invokeAny} and {@link #close} run what is due instead of waiting for
 * it.
 *
 * <p>A task takes no manual time, unless it calls {@link #jump}. It starts with the interrupt flag
 * clear, and afterwards the caller's flag is as it was before. Any thread may make any call, and
 * calls that run tasks take turns.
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
public final class ManualScheduler implements PriorityScheduledExecutorService, AutoCloseable {
  private final Instant start;
  private final Timeline timeline;
  private final Driver driver;
  private final Clock clock;
  private final PriorityView standard;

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
    standard = view(0);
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
   * time, unless a {@link #jump} has passed it. If tasks take time, the call still runs every task
   * that was due by its end, along with more urgent ones that have fallen due since, so the time
   * can end up later.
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
   * Moves the time on and runs nothing, as a stall would. The next call runs what is overdue. A
   * task may call this method to stand for the time that it takes.
   *
   * @throws IllegalArgumentException if the time is negative, or leads past the last instant
   */
  public void jump(Duration time) {
    if (driver.isInsideTask()) {
      timeline.moveTo(after(time));
      return;
    }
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
          driver.runDueUntil(() -> false);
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
          timeline.moveTo(next);
          driver.runDueUntil(() -> false);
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
  public <T> ScheduledTask<T> schedule(long priority, Callable<T> task, Duration delay) {
    return view(priority).schedule(task, Times.nanos("delay", delay), NANOSECONDS);
  }

  @Override
  public ScheduledTask<?> schedule(long priority, Runnable task, Duration delay) {
    return view(priority).schedule(task, Times.nanos("delay", delay), NANOSECONDS);
  }

  @Override
  public ScheduledFuture<?> schedule(Runnable task, long delay, TimeUnit unit) {
    return standard.schedule(task, delay, unit);
  }

  @Override
  public <T> ScheduledFuture<T> schedule(Callable<T> task, long delay, TimeUnit unit) {
    return standard.schedule(task, delay, unit);
  }

  @Override
  public ScheduledTask<?> scheduleAtFixedRate(
      long priority, Runnable task, Duration delay, Duration period) {
    return view(priority)
        .scheduleAtFixedRate(
            task, Times.nanos("delay", delay), Times.nanos("period", period), NANOSECONDS);
  }

  @Override
  public ScheduledFuture<?> scheduleAtFixedRate(
      Runnable task, long delay, long period, TimeUnit unit) {
    return standard.scheduleAtFixedRate(task, delay, period, unit);
  }

  @Override
  public ScheduledTask<?> scheduleWithFixedDelay(
      long priority, Runnable task, Duration delay, Duration gap) {
    return view(priority)
        .scheduleWithFixedDelay(
            task, Times.nanos("delay", delay), Times.nanos("gap", gap), NANOSECONDS);
  }

  @Override
  public ScheduledFuture<?> scheduleWithFixedDelay(
      Runnable task, long delay, long period, TimeUnit unit) {
    return standard.scheduleWithFixedDelay(task, delay, period, unit);
  }

  @Override
  public ScheduledExecutorService atPriority(long priority) {
    return view(priority);
  }

  @Override
  public void execute(Runnable task) {
    standard.execute(task);
  }

  @Override
  public Future<?> submit(Runnable task) {
    return standard.submit(task);
  }

  @Override
  public <T> Future<T> submit(Runnable task, T result) {
    return standard.submit(task, result);
  }

  @Override
  public <T> Future<T> submit(Callable<T> task) {
    return standard.submit(task);
  }

  /** Submits the tasks, and runs what is due. */
  @Override
  public <T> List<Future<T>> invokeAll(Collection<? extends Callable<T>> tasks)
      throws InterruptedException {
    return standard.invokeAll(tasks);
  }

  /**
   * The timeout is in manual time, so it runs out only if it is not positive or tasks take time.
   */
  @Override
  public <T> List<Future<T>> invokeAll(
      Collection<? extends Callable<T>> tasks, long timeout, TimeUnit unit)
      throws InterruptedException {
    return standard.invokeAll(tasks, timeout, unit);
  }

  /** Submits the tasks, runs what is due until one has succeeded, and cancels the others. */
  @Override
  public <T> T invokeAny(Collection<? extends Callable<T>> tasks)
      throws InterruptedException, ExecutionException {
    return standard.invokeAny(tasks);
  }

  /**
   * The timeout is in manual time, so it runs out only if it is not positive or tasks take time.
   */
  @Override
  public <T> T invokeAny(Collection<? extends Callable<T>> tasks, long timeout, TimeUnit unit)
      throws InterruptedException, ExecutionException, TimeoutException {
    return standard.invokeAny(tasks, timeout, unit);
  }

  /** Rejects new tasks and cancels the periodic ones. The others still run when they are due. */
  @Override
  public void shutdown() {
    standard.shutdown();
  }

  @Override
  public List<Runnable> shutdownNow() {
    return standard.shutdownNow();
  }

  @Override
  public boolean isShutdown() {
    return standard.isShutdown();
  }

  @Override
  public boolean isTerminated() {
    return standard.isTerminated();
  }

  @Override
  public boolean awaitTermination(long timeout, TimeUnit unit) throws InterruptedException {
    return standard.awaitTermination(timeout, unit);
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
    standard.close();
  }

  @Override
  public String toString() {
    return standard.toString();
  }

  private PriorityView view(long priority) {
    return new PriorityView(timeline, driver, priority);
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
}
