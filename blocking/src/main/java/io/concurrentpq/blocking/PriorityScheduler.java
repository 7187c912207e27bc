package io.concurrentpq.blocking;

import static java.util.Objects.requireNonNull;
import static java.util.concurrent.TimeUnit.MILLISECONDS;
import static java.util.concurrent.TimeUnit.NANOSECONDS;

import io.concurrentpq.blocking.internal.pool.Rejections;
import io.concurrentpq.blocking.internal.pool.Workers;
import io.concurrentpq.blocking.internal.queue.Settings;
import io.concurrentpq.blocking.internal.timer.Clock;
import io.concurrentpq.internal.Checks;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.RejectedExecutionHandler;
import java.util.concurrent.RunnableScheduledFuture;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.ScheduledFuture;
import java.util.concurrent.ScheduledThreadPoolExecutor;
import java.util.concurrent.ThreadFactory;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/**
 * A scheduler that replaces {@link ScheduledThreadPoolExecutor}, and adds priorities among due
 * tasks, deadlines that move, cheap cancelling and a bound.
 *
 * <p>It departs from that class in that it is no subclass of it, and that a cancelled task leaves
 * the queue at once unless {@link #setRemoveOnCancelPolicy} says otherwise.
 *
 * <pre>{@code
 * PriorityScheduler scheduler = new PriorityScheduler(2);
 * ScheduledTask<?> idle = scheduler.schedule(5, connection::close, Duration.ofSeconds(30));
 * idle.reschedule(Duration.ofSeconds(30)); // on each message
 * }</pre>
 *
 * <p>No task starts before it is due. Among those that are, the smallest priority starts first,
 * then the earliest time, then the first to arrive. The standard methods use priority 0, and their
 * futures are {@link ScheduledTask}s too. A delay of {@code Long.MAX_VALUE} in any unit means
 * never.
 */
public class PriorityScheduler extends ThreadPoolExecutor implements ScheduledExecutorService {

  /** Lets a pool without core threads end its thread soon, and yet not spin. */
  private static final long KEEP_ALIVE_MILLIS = 10;

  private final TimerQueue queue;
  private volatile boolean periodicAfterShutdown;
  private volatile boolean delayedAfterShutdown = true;
  private volatile boolean removeOnCancel = true;
  private volatile boolean stopped;

  /** Creates a scheduler with this many threads. */
  public PriorityScheduler(int corePoolSize) {
    this(corePoolSize, Executors.defaultThreadFactory());
  }

  /** Creates a scheduler with this many threads from the factory. */
  public PriorityScheduler(int corePoolSize, ThreadFactory threadFactory) {
    this(corePoolSize, threadFactory, new AbortPolicy());
  }

  /** Creates a scheduler with this many threads, and a policy for the tasks that it rejects. */
  public PriorityScheduler(int corePoolSize, RejectedExecutionHandler handler) {
    this(corePoolSize, Executors.defaultThreadFactory(), handler);
  }

  /** Creates a scheduler with this many threads from the factory, and a rejection policy. */
  public PriorityScheduler(
      int corePoolSize, ThreadFactory threadFactory, RejectedExecutionHandler handler) {
    this(corePoolSize, threadFactory, handler, new TimerQueue(new Clock(System::nanoTime)));
  }

  PriorityScheduler(
      int threads, ThreadFactory factory, RejectedExecutionHandler handler, TimerQueue queue) {
    super(
        Checks.between("corePoolSize", threads, 0, Integer.MAX_VALUE),
        Integer.MAX_VALUE,
        KEEP_ALIVE_MILLIS,
        MILLISECONDS,
        queue,
        factory,
        new Rejections(handler, null));
    this.queue = queue;
  }

  /** As {@link #schedule(Callable, long, TimeUnit)}, with a priority. */
  public <T> ScheduledTask<T> schedule(long priority, Callable<T> task, Duration delay) {
    return start(priority, task, NANOSECONDS.convert(delay));
  }

  /** As {@link #schedule(Runnable, long, TimeUnit)}, with a priority. */
  public ScheduledTask<?> schedule(long priority, Runnable task, Duration delay) {
    return start(priority, task, NANOSECONDS.convert(delay), 0);
  }

  /** As {@link #scheduleAtFixedRate(Runnable, long, long, TimeUnit)}, with a priority. */
  public ScheduledTask<?> scheduleAtFixedRate(
      long priority, Runnable task, Duration delay, Duration period) {
    long nanos = positive("period", NANOSECONDS.convert(period));
    return start(priority, task, NANOSECONDS.convert(delay), nanos);
  }

  /** As {@link #scheduleWithFixedDelay(Runnable, long, long, TimeUnit)}, with a priority. */
  public ScheduledTask<?> scheduleWithFixedDelay(
      long priority, Runnable task, Duration delay, Duration gap) {
    long nanos = positive("gap", NANOSECONDS.convert(gap));
    return start(priority, task, NANOSECONDS.convert(delay), -nanos);
  }

  @Override
  public ScheduledFuture<?> schedule(Runnable task, long delay, TimeUnit unit) {
    return start(0, task, unit.toNanos(delay), 0).queued;
  }

  @Override
  public <T> ScheduledFuture<T> schedule(Callable<T> task, long delay, TimeUnit unit) {
    return start(0, task, unit.toNanos(delay)).queued;
  }

  @Override
  public ScheduledFuture<?> scheduleAtFixedRate(
      Runnable task, long initialDelay, long period, TimeUnit unit) {
    return start(0, task, unit.toNanos(initialDelay), positive("period", unit.toNanos(period)))
        .queued;
  }

  @Override
  public ScheduledFuture<?> scheduleWithFixedDelay(
      Runnable task, long initialDelay, long delay, TimeUnit unit) {
    return start(0, task, unit.toNanos(initialDelay), -positive("delay", unit.toNanos(delay)))
        .queued;
  }

  /** Schedules the task with no delay. What it throws goes to a future that nobody sees. */
  @Override
  @SuppressWarnings("FutureReturnValueIgnored")
  public void execute(Runnable task) {
    schedule(task, 0, NANOSECONDS);
  }

  @Override
  public Future<?> submit(Runnable task) {
    return schedule(task, 0, NANOSECONDS);
  }

  @Override
  public <T> Future<T> submit(Runnable task, T result) {
    return schedule(Executors.callable(task, result), 0, NANOSECONDS);
  }

  @Override
  public <T> Future<T> submit(Callable<T> task) {
    return schedule(task, 0, NANOSECONDS);
  }

  /**
   * Rejects new tasks while this many are waiting, due or not. Lowering it drops none, and a
   * periodic task always gets its place back.
   *
   * @param tasks at least 1; {@code Integer.MAX_VALUE}, the default, is no bound
   */
  public void setQueueCapacity(int tasks) {
    queue.capacity = Checks.between("queueCapacity", tasks, 1, Settings.UNBOUNDED);
  }

  /** Sets whether periodic tasks go on after {@link #shutdown}. By default they do not. */
  public void setContinueExistingPeriodicTasksAfterShutdownPolicy(boolean value) {
    periodicAfterShutdown = value;
    dropWhatMayNotRun();
  }

  /** Returns whether periodic tasks go on after {@link #shutdown}. */
  public boolean getContinueExistingPeriodicTasksAfterShutdownPolicy() {
    return periodicAfterShutdown;
  }

  /** Sets whether tasks that are not yet due at {@link #shutdown} run. By default they do. */
  public void setExecuteExistingDelayedTasksAfterShutdownPolicy(boolean value) {
    delayedAfterShutdown = value;
    dropWhatMayNotRun();
  }

  /** Returns whether tasks that are not yet due at {@link #shutdown} run. */
  public boolean getExecuteExistingDelayedTasksAfterShutdownPolicy() {
    return delayedAfterShutdown;
  }

  /** Sets whether a cancelled task leaves the queue at once. By default it does. */
  public void setRemoveOnCancelPolicy(boolean value) {
    removeOnCancel = value;
  }

  /** Returns whether a cancelled task leaves the queue at once. */
  public boolean getRemoveOnCancelPolicy() {
    return removeOnCancel;
  }

  /** Accepts no more tasks, and cancels those that the two shutdown policies rule out. */
  @Override
  public void shutdown() {
    super.shutdown();
    dropWhatMayNotRun();
  }

  /** Interrupts the running tasks, and returns the futures of the waiting ones, due or not. */
  @Override
  public List<Runnable> shutdownNow() {
    stopped = true;
    return super.shutdownNow();
  }

  @Override
  public void purge() {
    Workers.purge(this);
  }

  @Override
  public RejectedExecutionHandler getRejectedExecutionHandler() {
    return ((Rejections) super.getRejectedExecutionHandler()).policy();
  }

  @Override
  public void setRejectedExecutionHandler(RejectedExecutionHandler handler) {
    super.setRejectedExecutionHandler(new Rejections(handler, null));
  }

  /**
   * Returns what is queued and run in the place of a new task. The standard methods return it too,
   * and those with a priority the task itself. By default it is that task.
   */
  protected <T> RunnableScheduledFuture<T> decorateTask(
      Runnable runnable, RunnableScheduledFuture<T> task) {
    return task;
  }

  /** As {@link #decorateTask(Runnable, RunnableScheduledFuture)}. */
  protected <T> RunnableScheduledFuture<T> decorateTask(
      Callable<T> callable, RunnableScheduledFuture<T> task) {
    return task;
  }

  /** Returns whether the state of the pool and its policies let a task run. */
  final boolean mayRun(RunnableScheduledFuture<?> task) {
    if (!isShutdown()) {
      return true;
    }
    return !stopped
        && (task.isPeriodic()
            ? periodicAfterShutdown
            : delayedAfterShutdown || task.getDelay(NANOSECONDS) <= 0);
  }

  private TimedTask<Object> start(long priority, Runnable action, long delay, long period) {
    TimedTask.Bell<Object> bell = bell(priority, delay, requireNonNull(action, "task is null"));
    TimedTask<Object> task = new TimedTask<>(this, bell, bell, period);
    return admit(task, decorateTask(action, task));
  }

  private <T> TimedTask<T> start(long priority, Callable<T> callable, long delay) {
    TimedTask<T> task = new TimedTask<>(this, bell(priority, delay, null), callable, 0);
    return admit(task, decorateTask(callable, task));
  }

  private <T> TimedTask.Bell<T> bell(long priority, long delay, @Nullable Runnable action) {
    return new TimedTask.Bell<>(queue.timetable, queue.timetable.clock.in(delay), priority, action);
  }

  private <T> TimedTask<T> admit(TimedTask<T> task, RunnableScheduledFuture<T> decorated) {
    task.queued = requireNonNull(decorated, "decorateTask returned null");
    // A task that raced a shutdown is rejected, as the pool may have ended without seeing it.
    if (isShutdown()
        || !task.enter(queue.capacity)
        || (isShutdown() && remove(task))
        || !Workers.serve(this, super::execute, task)) {
      super.getRejectedExecutionHandler().rejectedExecution(decorated, this);
    }
    return task;
  }

  private void dropWhatMayNotRun() {
    if (!isShutdown()) {
      return;
    }
    for (Runnable task : queue) {
      if (task instanceof RunnableScheduledFuture<?> future
          && (future.isCancelled() || !mayRun(future))
          && queue.remove(task)) {
        future.cancel(false);
      }
    }
    Workers.endIfDrained(this);
  }

  private static long positive(String name, long nanos) {
    if (nanos <= 0) {
      throw new IllegalArgumentException(name + " must be positive, but is " + nanos + " ns");
    }
    return nanos;
  }
}
