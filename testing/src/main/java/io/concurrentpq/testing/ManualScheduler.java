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
 * A {@link ScheduledExecutorService} for tests, with a clock that moves only when the test advances
 * it. The time on that clock is called <i>manual time</i>.
 *
 * <pre>{@code
 * ManualScheduler scheduler = new ManualScheduler();
 * Future<String> reply = scheduler.schedule(() -> "done", 1, TimeUnit.HOURS);
 * scheduler.advance(Duration.ofHours(1)); // runs the task, without sleeping
 * assertEquals("done", reply.get());
 * }</pre>
 *
 * <p>If the code under test reads the time, give it {@link #clock()} in place of the system clock,
 * or {@code scheduler::nanoTime} in place of {@code System::nanoTime}.
 *
 * <h2>When tasks run</h2>
 *
 * <p>The scheduler has no threads. Tasks run on the thread that calls {@link #advance}, {@link
 * #advanceToNext} or {@link #runDue}. Even a task passed to {@code execute} or {@code submit} stays
 * queued until one of those calls. {@code invokeAll}, {@code invokeAny} and {@link #close} also run
 * the tasks that are due.
 *
 * <p>Among the tasks that are due, the one with the smallest priority starts first. Ties go to the
 * task that was due earliest, and then to the one that was submitted first. A task takes no manual
 * time unless it calls {@link #jump}. Each task starts with the thread's interrupt status clear,
 * and the caller's status is restored afterwards.
 *
 * <p>Cancellation, periodic tasks and shutdown behave as in a {@link
 * java.util.concurrent.ScheduledThreadPoolExecutor} whose remove-on-cancel policy is enabled. Every
 * future that the scheduler returns is a {@link ScheduledTask}. A task with a delay of {@link
 * Long#MAX_VALUE} nanoseconds or more never becomes due.
 *
 * <h2>Failures and endless loops</h2>
 *
 * <p>If a task throws an exception, its future fails with that exception. If the task is a {@link
 * Runnable}, whose future is easily ignored, the method that ran it also finishes its remaining
 * work and then throws an {@link AssertionError} with that exception as the cause.
 *
 * <p>A method that runs tasks also throws an {@code AssertionError} if the tasks appear to loop for
 * ever. See {@link #setLoopLimit}.
 *
 * <h2>Waiting</h2>
 *
 * <p>The <i>driving thread</i> is the one that most recently called {@code advance}, {@code
 * advanceToNext}, {@code runDue} or {@code jump}. Until then, it is the thread that created the
 * scheduler. If that thread blocked, nothing would advance the clock. So when the driving thread,
 * or a running task, waits for an unfinished future of this scheduler or for termination, it does
 * not block:
 *
 * <ul>
 *   <li>A wait without a timeout throws {@link IllegalStateException}.
 *   <li>A wait with a timeout times out immediately. After 10,000 such waits without a call to one
 *       of those four methods, it throws {@code IllegalStateException}.
 * </ul>
 *
 * <p>Other threads block as usual, and their timeouts are in real time. If your test framework
 * creates the scheduler on one thread and runs the test on another, call {@code runDue()} at the
 * start of the test.
 *
 * <h2>Thread safety</h2>
 *
 * <p>This class is thread-safe. If several threads call methods that run tasks, those calls execute
 * one at a time. The memory consistency effects are those of {@link
 * java.util.concurrent.ExecutorService}.
 */
public final class ManualScheduler implements PriorityScheduledExecutorService, AutoCloseable {
  private final Instant start;
  private final Timeline timeline;
  private final Driver driver;
  private final Clock clock;
  private final PriorityView standard;

  /** Creates a scheduler whose clock starts at {@link Instant#EPOCH}. */
  public ManualScheduler() {
    this(Instant.EPOCH);
  }

  /**
   * Creates a scheduler whose clock starts at the given instant.
   *
   * @param start the initial time
   * @throws IllegalArgumentException if {@code start} is {@link Instant#MAX}
   */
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

  /** {@return a clock that shows this scheduler's manual time, in UTC} */
  public Clock clock() {
    return clock;
  }

  /**
   * Returns the manual time that has elapsed since this scheduler was created, as a replacement for
   * {@link System#nanoTime}. The value overflows after about 292 years, so compare two readings by
   * subtracting them.
   *
   * @return the elapsed time in nanoseconds
   */
  public long nanoTime() {
    Instant now = timeline.now();
    long seconds = now.getEpochSecond() - start.getEpochSecond();
    return seconds * 1_000_000_000 + (now.getNano() - start.getNano());
  }

  /**
   * Advances the clock, and runs every task that becomes due on the way. The clock moves in steps:
   * while a task runs, it shows the time at which that task was due, unless a {@link #jump} has
   * already passed that time.
   *
   * <p>If tasks take time by calling {@code jump}, this method still runs every task that is due by
   * the target time, so the clock can end up later than the target. A task that becomes due after
   * the target runs in this call only if its priority puts it ahead of one of those tasks.
   *
   * @param time how far to advance the clock
   * @throws IllegalArgumentException if {@code time} is negative, or would take the clock to {@link
   *     Instant#MAX} or beyond
   * @throws IllegalStateException if called from a task of this scheduler
   * @throws AssertionError if a {@link Runnable} task throws, or the {@linkplain #setLoopLimit loop
   *     limit} is reached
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
   * Advances the clock without running any task. Tasks that become overdue run in the next call
   * that runs tasks, and a fixed-rate task then catches up on the runs that it missed.
   *
   * <p>Call this method from a test to simulate a pause of the whole application, or from a task to
   * simulate the time that the task takes.
   *
   * @param time how far to advance the clock
   * @throws IllegalArgumentException if {@code time} is negative, or would take the clock to {@link
   *     Instant#MAX} or beyond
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
   * Runs the tasks that are due now, and any tasks that they submit with no delay. This method does
   * not advance the clock, although a task may do so with {@link #jump}.
   *
   * @throws IllegalStateException if called from a task of this scheduler
   * @throws AssertionError if a {@link Runnable} task throws, or the {@linkplain #setLoopLimit loop
   *     limit} is reached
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
   * Advances the clock to the time when the next task is due, and runs all the tasks that are due
   * then. If a task is already due, this method behaves like {@link #runDue}.
   *
   * @return {@code true} if there was such a task, or {@code false} if no queued task will ever be
   *     due, in which case the clock does not move
   * @throws IllegalStateException if called from a task of this scheduler
   * @throws AssertionError if a {@link Runnable} task throws, or the {@linkplain #setLoopLimit loop
   *     limit} is reached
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

  /**
   * Returns the futures of the queued tasks, in the order in which they would start if none of them
   * took any time.
   *
   * @return an unmodifiable snapshot of the queue
   */
  public List<ScheduledFuture<?>> pending() {
    return List.copyOf(timeline.pending());
  }

  /**
   * Blocks until at least the given number of tasks are queued. When the code under test schedules
   * tasks from another thread, call this method before you advance the clock.
   *
   * @param count the number of queued tasks to wait for
   * @param realTime the maximum time to wait, in real time and not manual time
   * @throws IllegalArgumentException if {@code count} or {@code realTime} is negative
   * @throws InterruptedException if the current thread is interrupted while waiting
   * @throws TimeoutException if too few tasks are queued when the time runs out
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
   * Sets the limit at which this scheduler assumes that its tasks are in an endless loop. The
   * default is 1,000,000. A method that runs tasks throws an {@link AssertionError} if, during that
   * one call, any of the following happens:
   *
   * <ul>
   *   <li>Running tasks submit or reschedule this many tasks with no delay.
   *   <li>This many more urgent tasks, which became due after the call's target time, start ahead
   *       of a task that the call must run.
   *   <li>The number of runs exceeds the number of tasks that were queued at the start by more than
   *       100 times this limit. Each run of a periodic task counts.
   * </ul>
   *
   * @param tasks the limit for each call
   * @throws IllegalArgumentException if {@code tasks} is zero or negative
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

  /**
   * Submits the given tasks and runs them on the calling thread, together with any other tasks that
   * are due.
   */
  @Override
  public <T> List<Future<T>> invokeAll(Collection<? extends Callable<T>> tasks)
      throws InterruptedException {
    return standard.invokeAll(tasks);
  }

  /**
   * Submits the given tasks and runs them on the calling thread, together with any other tasks that
   * are due, until the timeout expires. Tasks that have not finished by then are cancelled.
   *
   * <p>The timeout is in manual time, so it expires only if it is zero or negative, or if tasks
   * call {@link #jump}.
   */
  @Override
  public <T> List<Future<T>> invokeAll(
      Collection<? extends Callable<T>> tasks, long timeout, TimeUnit unit)
      throws InterruptedException {
    return standard.invokeAll(tasks, timeout, unit);
  }

  /**
   * Submits the given tasks, and runs due tasks on the calling thread until one of the given tasks
   * succeeds. The rest of the given tasks are then cancelled.
   */
  @Override
  public <T> T invokeAny(Collection<? extends Callable<T>> tasks)
      throws InterruptedException, ExecutionException {
    return standard.invokeAny(tasks);
  }

  /**
   * Submits the given tasks, and runs due tasks on the calling thread until one of the given tasks
   * succeeds or the timeout expires. The rest of the given tasks are then cancelled.
   *
   * <p>The timeout is in manual time, so it expires only if it is zero or negative, or if tasks
   * call {@link #jump}.
   */
  @Override
  public <T> T invokeAny(Collection<? extends Callable<T>> tasks, long timeout, TimeUnit unit)
      throws InterruptedException, ExecutionException, TimeoutException {
    return standard.invokeAny(tasks, timeout, unit);
  }

  /**
   * Stops accepting new tasks, and cancels all periodic tasks. Other queued tasks still run when
   * the clock reaches their time.
   */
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
   * Shuts this scheduler down, runs the tasks that are due, and waits for termination.
   *
   * <p>If tasks that are due later remain queued, the driving thread cannot wait for them, so
   * advance the clock or call {@link #shutdownNow} first. Any other thread blocks until they have
   * run. If it is interrupted, this method calls {@code shutdownNow} and returns with the interrupt
   * status set.
   *
   * @throws IllegalStateException if called from a task of this scheduler, or if called on the
   *     driving thread while tasks that are not yet due remain queued
   * @throws AssertionError if a {@link Runnable} task throws, or the {@linkplain #setLoopLimit loop
   *     limit} is reached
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
