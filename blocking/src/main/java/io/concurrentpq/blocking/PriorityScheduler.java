package io.concurrentpq.blocking;

import static java.util.Objects.requireNonNull;
import static java.util.concurrent.TimeUnit.NANOSECONDS;

import io.concurrentpq.blocking.internal.pages.Repetition;
import io.concurrentpq.blocking.internal.pool.Race;
import io.concurrentpq.blocking.internal.scheduler.Hooks;
import io.concurrentpq.blocking.internal.scheduler.Invocation;
import io.concurrentpq.blocking.internal.scheduler.Options;
import io.concurrentpq.blocking.internal.scheduler.SchedulerView;
import io.concurrentpq.blocking.internal.scheduler.Scheduling;
import io.concurrentpq.blocking.internal.scheduler.Workers;
import io.concurrentpq.internal.Checks;
import io.concurrentpq.internal.StackCheck;
import io.concurrentpq.internal.Wrapping;
import java.time.Duration;
import java.util.Collection;
import java.util.List;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Executor;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.RejectedExecutionHandler;
import java.util.concurrent.RunnableFuture;
import java.util.concurrent.RunnableScheduledFuture;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.ScheduledFuture;
import java.util.concurrent.ScheduledThreadPoolExecutor;
import java.util.concurrent.ThreadFactory;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.function.Consumer;
import java.util.function.LongSupplier;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * A {@link ScheduledThreadPoolExecutor} that sets and cancels far timers in constant time, and
 * seldom takes a lock that all threads share. It adds priorities among due tasks, deadlines that
 * move, a bound, and the options of its {@link Builder}.
 *
 * <p>The chief departure from that class is that a cancelled task leaves the queue at once, unless
 * {@link #setRemoveOnCancelPolicy} says otherwise. The manual lists the others.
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
public class PriorityScheduler extends ScheduledThreadPoolExecutor
    implements PriorityScheduledExecutorService {
  /*
   * The inherited pool takes no other queue, so it never runs. It only checks and keeps the options:
   * sizes, the thread factory and the policies. Every other method is overridden.
   */

  private final Scheduling scheduling;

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
    this(corePoolSize, threadFactory, handler, Options.NONE);
  }

  @SuppressWarnings("this-escape") // No hook is called before there is a task or a shutdown.
  private PriorityScheduler(
      int threads, ThreadFactory factory, RejectedExecutionHandler handler, Options options) {
    super(Checks.between("corePoolSize", threads, 0, Integer.MAX_VALUE), factory, handler);
    super.setRemoveOnCancelPolicy(true);
    scheduling = new Scheduling(this, new OwnHooks(), options);
    resizeWorkers();
  }

  /** Returns a builder. Without options it builds what the constructors do, with one thread. */
  public static Builder builder() {
    return new Builder();
  }

  @Override
  public <T> ScheduledTask<T> schedule(long priority, Callable<T> task, Duration delay) {
    return scheduling.schedule(priority, task, NANOSECONDS.convert(delay));
  }

  @Override
  public ScheduledTask<?> schedule(long priority, Runnable task, Duration delay) {
    return scheduling.schedule(priority, task, NANOSECONDS.convert(delay), null);
  }

  @Override
  public ScheduledTask<?> scheduleAtFixedRate(
      long priority, Runnable task, Duration delay, Duration period) {
    return scheduling.schedule(
        priority,
        task,
        NANOSECONDS.convert(delay),
        Repetition.atFixedRate(NANOSECONDS.convert(period)));
  }

  @Override
  public ScheduledTask<?> scheduleWithFixedDelay(
      long priority, Runnable task, Duration delay, Duration gap) {
    return scheduling.schedule(
        priority,
        task,
        NANOSECONDS.convert(delay),
        Repetition.withFixedDelay("gap", NANOSECONDS.convert(gap)));
  }

  @Override
  public ScheduledFuture<?> schedule(Runnable task, long delay, TimeUnit unit) {
    return scheduling.schedule(0, task, unit.toNanos(delay), null).decorated();
  }

  @Override
  public <T> ScheduledFuture<T> schedule(Callable<T> task, long delay, TimeUnit unit) {
    return scheduling.schedule(0, task, unit.toNanos(delay)).decorated();
  }

  @Override
  public ScheduledFuture<?> scheduleAtFixedRate(
      Runnable task, long initialDelay, long period, TimeUnit unit) {
    return scheduling
        .schedule(0, task, unit.toNanos(initialDelay), Repetition.atFixedRate(unit.toNanos(period)))
        .decorated();
  }

  @Override
  public ScheduledFuture<?> scheduleWithFixedDelay(
      Runnable task, long initialDelay, long delay, TimeUnit unit) {
    return scheduling
        .schedule(
            0,
            task,
            unit.toNanos(initialDelay),
            Repetition.withFixedDelay("delay", unit.toNanos(delay)))
        .decorated();
  }

  /**
   * Schedules the task with no delay. What it throws goes to a future that nobody sees, and to the
   * builder's listener. A rejected future that is given again keeps its time and its priority.
   */
  @Override
  @SuppressWarnings("FutureReturnValueIgnored")
  public void execute(Runnable task) {
    if (!scheduling.retry(task)) {
      schedule(task, 0, NANOSECONDS);
    }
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

  @Override
  public <T> T invokeAny(Collection<? extends Callable<T>> tasks)
      throws InterruptedException, ExecutionException {
    return Race.<T>firstResult(tasks, this::enterRace);
  }

  @Override
  public <T> T invokeAny(Collection<? extends Callable<T>> tasks, long timeout, TimeUnit unit)
      throws InterruptedException, ExecutionException, TimeoutException {
    return Race.<T>firstResult(tasks, unit.toNanos(timeout), this::enterRace);
  }

  @Override
  public ScheduledExecutorService atPriority(long priority) {
    return new SchedulerView(this, scheduling, priority);
  }

  /**
   * Rejects new tasks while this many are waiting, due or not. Lowering it drops none, and a
   * periodic task is always queued again. A policy that would run a task early, or finds no due
   * task to drop for it, ends in a {@link RejectedExecutionException}.
   *
   * @param tasks at least 1; {@code Integer.MAX_VALUE}, the default, is no bound
   */
  public void setQueueCapacity(int tasks) {
    StackCheck.ensureRoom();
    scheduling.timers.setCapacity(Checks.between("queueCapacity", tasks, 1, Integer.MAX_VALUE));
  }

  @Override
  public void setContinueExistingPeriodicTasksAfterShutdownPolicy(boolean value) {
    super.setContinueExistingPeriodicTasksAfterShutdownPolicy(value);
    if (!value) {
      applyShutdownPolicies();
    }
  }

  @Override
  public void setExecuteExistingDelayedTasksAfterShutdownPolicy(boolean value) {
    super.setExecuteExistingDelayedTasksAfterShutdownPolicy(value);
    if (!value) {
      applyShutdownPolicies();
    }
  }

  @Override
  public void shutdown() {
    scheduling.shutdown();
  }

  @Override
  public List<Runnable> shutdownNow() {
    return scheduling.shutdownNow();
  }

  @Override
  public boolean isShutdown() {
    return scheduling.isShutdown();
  }

  @Override
  public boolean isTerminating() {
    return scheduling.isShutdown() && !scheduling.termination.isDone();
  }

  @Override
  public boolean isTerminated() {
    return scheduling.termination.isDone();
  }

  @Override
  public boolean awaitTermination(long timeout, TimeUnit unit) throws InterruptedException {
    return scheduling.termination.await(timeout, unit);
  }

  @Override
  public BlockingQueue<Runnable> getQueue() {
    return scheduling.queue;
  }

  @Override
  public boolean remove(Runnable task) {
    return scheduling.queue.remove(task);
  }

  @Override
  public void purge() {
    scheduling.queue.purge();
  }

  @Override
  public void setCorePoolSize(int corePoolSize) {
    super.setCorePoolSize(corePoolSize);
    resizeWorkers();
  }

  @Override
  public void setMaximumPoolSize(int maximumPoolSize) {
    super.setMaximumPoolSize(maximumPoolSize);
    resizeWorkers();
  }

  @Override
  public void setKeepAliveTime(long time, TimeUnit unit) {
    super.setKeepAliveTime(time, unit);
    resizeWorkers();
  }

  @Override
  public void allowCoreThreadTimeOut(boolean value) {
    super.allowCoreThreadTimeOut(value);
    resizeWorkers();
  }

  @Override
  public boolean prestartCoreThread() {
    return super.getCorePoolSize() > 0 && scheduling.workers.prestartCoreThread();
  }

  @Override
  public int prestartAllCoreThreads() {
    return super.getCorePoolSize() > 0 ? scheduling.workers.prestartAllCoreThreads() : 0;
  }

  @Override
  public int getPoolSize() {
    return scheduling.workers.getPoolSize();
  }

  @Override
  public int getLargestPoolSize() {
    return scheduling.workers.getLargestPoolSize();
  }

  /** Under {@link Builder#runOn}, counts the tasks that were handed over and have not ended. */
  @Override
  public int getActiveCount() {
    return scheduling.activeTasks();
  }

  @Override
  public long getTaskCount() {
    return scheduling.allTasks();
  }

  @Override
  public long getCompletedTaskCount() {
    return scheduling.completedTasks();
  }

  @Override
  public String toString() {
    return getClass().getName() + "@" + Integer.toHexString(hashCode()) + scheduling;
  }

  @Override
  protected <T> RunnableFuture<T> newTaskFor(Callable<T> task) {
    return scheduling.newInvocation(task);
  }

  @Override
  protected <T> RunnableFuture<T> newTaskFor(Runnable task, T result) {
    return scheduling.newInvocation(Executors.callable(task, result));
  }

  /**
   * Returns what is queued and run instead of a new task. The standard methods return it too, and
   * those with a priority the task itself. Its delay is read each time that it is queued.
   */
  @Override
  protected <T> RunnableScheduledFuture<T> decorateTask(
      Runnable runnable, RunnableScheduledFuture<T> task) {
    return task;
  }

  /** As {@link #decorateTask(Runnable, RunnableScheduledFuture)}. */
  @Override
  protected <T> RunnableScheduledFuture<T> decorateTask(
      Callable<T> callable, RunnableScheduledFuture<T> task) {
    return task;
  }

  private <T> Future<T> enterRace(Callable<T> task, Consumer<Future<T>> whenDone) {
    return Invocation.enterRace(this, newTaskFor(task), whenDone);
  }

  private void applyShutdownPolicies() {
    if (scheduling.isShutdown()) {
      scheduling.shutdown();
    }
  }

  private void resizeWorkers() {
    StackCheck.ensureRoomForNestedCall();
    scheduling.workers.resize(
        () ->
            new Workers.Sizes(
                super.getCorePoolSize(),
                super.getMaximumPoolSize(),
                super.getKeepAliveTime(NANOSECONDS),
                super.allowsCoreThreadTimeOut()));
  }

  private final class OwnHooks implements Hooks {
    @Override
    public <T> RunnableScheduledFuture<T> decorate(
        Runnable action, RunnableScheduledFuture<T> task) {
      return decorateTask(action, task);
    }

    @Override
    public <T> RunnableScheduledFuture<T> decorate(
        Callable<T> callable, RunnableScheduledFuture<T> task) {
      return decorateTask(callable, task);
    }

    @Override
    public void beforeExecute(Thread thread, Runnable task) {
      PriorityScheduler.this.beforeExecute(thread, task);
    }

    @Override
    public void afterExecute(Runnable task, @Nullable Throwable thrown) {
      PriorityScheduler.this.afterExecute(task, thrown);
    }

    @Override
    public void terminated() {
      PriorityScheduler.this.terminated();
    }

    @Override
    public RejectedExecutionHandler rejectionPolicy() {
      return PriorityScheduler.super.getRejectedExecutionHandler();
    }
  }

  /** Configures a {@link PriorityScheduler}. */
  public static final class Builder {
    private int threads = 1;
    private int capacity = Integer.MAX_VALUE;
    private @Nullable ThreadFactory factory;
    private RejectedExecutionHandler policy = new AbortPolicy();
    private @Nullable Executor runOn;
    private Consumer<? super Throwable> onFailure = Options.NONE.onFailure();
    private boolean repeatAfterFailure;
    private boolean skipMissedRuns;
    private Wrapping wrapping = Wrapping.NONE;
    private LongSupplier clock = System::nanoTime;

    private Builder() {}

    /** Sets the core size. The default is 1. With 0, a thread lives only while tasks wait. */
    public Builder threads(int count) {
      threads = Checks.between("threads", count, 0, Integer.MAX_VALUE);
      return this;
    }

    /** Sets where threads come from. The default is {@link Executors#defaultThreadFactory}. */
    public Builder threadFactory(ThreadFactory threads) {
      factory = requireNonNull(threads, "threadFactory is null");
      return this;
    }

    /** As {@link PriorityScheduler#setQueueCapacity}. By default there is no bound. */
    public Builder queueCapacity(int tasks) {
      capacity = Checks.between("queueCapacity", tasks, 1, Integer.MAX_VALUE);
      return this;
    }

    /**
     * Sets what happens to a task that finds the queue full or the scheduler shut down. The default
     * throws {@link RejectedExecutionException}.
     */
    public Builder rejectionPolicy(RejectedExecutionHandler policy) {
      this.policy = requireNonNull(policy, "rejectionPolicy is null");
      return this;
    }

    /**
     * Has the scheduler's threads only hand due tasks to this executor, so that a slow task delays
     * no other.
     *
     * <p>An executor that carries context from its caller to a task cannot do so here, because its
     * caller is a thread of the scheduler. Use {@link #wrapping} to carry context.
     *
     * <p>A periodic task never overlaps itself. {@code cancel(true)} and {@code shutdownNow}
     * interrupt the thread that runs a task, and termination waits for it. An interrupt does not
     * pass from a task to the executor's thread, or from that thread to a task. The executor is not
     * shut down with the scheduler.
     *
     * <p>If the executor rejects a task, the scheduler tries again for as long as the executor is
     * running another of its tasks, and for two seconds more. After that, or if the executor is
     * shut down or throws anything else, the exception is the task's failure.
     */
    public Builder runOn(Executor executor) {
      runOn = requireNonNull(executor, "executor is null");
      return this;
    }

    /**
     * Gives the listener what any task throws, once, on that task's thread, before its future
     * fails. What the listener throws is ignored.
     */
    public Builder onFailure(Consumer<? super Throwable> listener) {
      onFailure = requireNonNull(listener, "listener is null");
      return this;
    }

    /** Lets a periodic task go on after an {@link Exception}. An {@link Error} still ends it. */
    public Builder repeatAfterFailure() {
      repeatAfterFailure = true;
      return this;
    }

    /** After a stall, gives a task at a fixed rate one run and then its old rhythm. */
    public Builder skipMissedRuns() {
      skipMissedRuns = true;
      return this;
    }

    /**
     * Runs what the wrapper makes of each task, so that a task can carry its caller's context. The
     * wrapper is called once, on the scheduling thread, even for a periodic task.
     */
    public Builder wrapping(UnaryOperator<Runnable> wrapper) {
      wrapping = Wrapping.by(wrapper);
      return this;
    }

    /** For tests. */
    Builder clock(LongSupplier nanoTime) {
      clock = nanoTime;
      return this;
    }

    /** Returns a new scheduler. */
    public PriorityScheduler build() {
      PriorityScheduler scheduler =
          new PriorityScheduler(
              threads,
              factory == null ? Executors.defaultThreadFactory() : factory,
              policy,
              new Options(runOn, onFailure, repeatAfterFailure, skipMissedRuns, wrapping, clock));
      scheduler.setQueueCapacity(capacity);
      return scheduler;
    }
  }
}
