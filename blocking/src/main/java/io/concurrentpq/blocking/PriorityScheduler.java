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
 * A {@link ScheduledThreadPoolExecutor} whose tasks have priorities, and are cheap to schedule,
 * cancel and reschedule. Its {@link Builder} also offers a bound on the queue, a failure listener,
 * and running tasks on another executor.
 *
 * <pre>{@code
 * PriorityScheduler scheduler = new PriorityScheduler(2);
 *
 * ScheduledTask<?> timeout = scheduler.schedule(5, this::disconnect, Duration.ofSeconds(30));
 * // Each time a message arrives:
 * timeout.reschedule(Duration.ofSeconds(30));
 * }</pre>
 *
 * <p>No task starts before it is due. Among the tasks that are due, the one with the smallest
 * priority starts first, then the one that was due earliest, and then the first to arrive. The
 * inherited methods use priority 0, and their futures are also {@link ScheduledTask}s, unless a
 * subclass decorates them. A delay of {@code Long.MAX_VALUE} in any unit means never.
 *
 * <p>Scheduling, cancelling or postponing a task that is due more than about 2 ms from now takes
 * constant time, and seldom needs the lock that all threads share. That lock is needed for tasks
 * that are due sooner, for decorated tasks, and for {@code reprioritize}.
 *
 * <p>This class is thread-safe. Memory consistency effects: what a thread does before it schedules
 * a task <i>happens-before</i> the task runs, and what the task does <i>happens-before</i> a
 * successful return from {@code get} on its future. Each run of a periodic task
 * <i>happens-before</i> the next.
 *
 * <h2>Differences from ScheduledThreadPoolExecutor</h2>
 *
 * <ul>
 *   <li>The {@linkplain #setRemoveOnCancelPolicy remove-on-cancel policy} is on by default, so a
 *       cancelled task leaves the queue at once.
 *   <li>A Java agent that instruments the JDK's class does not propagate context to tasks. Use
 *       {@link Builder#wrapping} for that.
 *   <li>A task that is scheduled concurrently with a shutdown is either rejected or treated as if
 *       it had been scheduled before the shutdown.
 *   <li>Tasks that one thread schedules with the same delay and priority start in order, however
 *       coarse the clock is. Other tasks that are due in the same nanosecond, more than about 2 ms
 *       ahead, may start in either order. {@code compareTo} orders futures with the same due time
 *       by hash code.
 *   <li>If a thread fails to start for a new task, the scheduling call throws and the task is not
 *       left in the queue. If another thread has already taken the task, the call succeeds.
 *   <li>If a pool thread is forbidden to block, for example by BlockHound, its uncaught exception
 *       handler receives one error, and the thread then polls for tasks every 10 ms.
 *   <li>The queue holds at most 2<sup>29</sup> tasks. {@link #getQueue} and {@link
 *       #decorateTask(Runnable, RunnableScheduledFuture) decorateTask} describe further
 *       differences.
 * </ul>
 */
public class PriorityScheduler extends ScheduledThreadPoolExecutor
    implements PriorityScheduledExecutorService {
  /*
   * The inherited pool takes no other queue, so it never runs. It only checks and keeps the options:
   * sizes, the thread factory and the policies. Every other method is overridden.
   */

  private final Scheduling scheduling;

  /**
   * Creates a scheduler with the given number of threads.
   *
   * @param corePoolSize the number of threads to keep, even when they are idle
   * @throws IllegalArgumentException if {@code corePoolSize} is negative
   */
  public PriorityScheduler(int corePoolSize) {
    this(corePoolSize, Executors.defaultThreadFactory());
  }

  /**
   * Creates a scheduler with the given number of threads and thread factory.
   *
   * @param corePoolSize the number of threads to keep, even when they are idle
   * @param threadFactory the factory that creates the threads
   * @throws IllegalArgumentException if {@code corePoolSize} is negative
   */
  public PriorityScheduler(int corePoolSize, ThreadFactory threadFactory) {
    this(corePoolSize, threadFactory, new AbortPolicy());
  }

  /**
   * Creates a scheduler with the given number of threads and rejection policy.
   *
   * @param corePoolSize the number of threads to keep, even when they are idle
   * @param handler the policy for a task that finds the queue full or the scheduler shut down
   * @throws IllegalArgumentException if {@code corePoolSize} is negative
   */
  public PriorityScheduler(int corePoolSize, RejectedExecutionHandler handler) {
    this(corePoolSize, Executors.defaultThreadFactory(), handler);
  }

  /**
   * Creates a scheduler with the given number of threads, thread factory and rejection policy.
   *
   * @param corePoolSize the number of threads to keep, even when they are idle
   * @param threadFactory the factory that creates the threads
   * @param handler the policy for a task that finds the queue full or the scheduler shut down
   * @throws IllegalArgumentException if {@code corePoolSize} is negative
   */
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

  /**
   * Returns a builder whose defaults are those of {@code new PriorityScheduler(1)}.
   *
   * @return a new builder
   */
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
   * Schedules a task with no delay, at priority 0. If the task throws an exception, only the
   * {@linkplain Builder#onFailure failure listener} reports it; the thread's uncaught exception
   * handler is not called.
   *
   * <p>If the task is a future that this scheduler has rejected, it is resubmitted with its
   * original due time and priority.
   *
   * @param task the task to run
   * @throws RejectedExecutionException if the task cannot be accepted and the rejection policy
   *     throws this exception, as the default policy does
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
   * Changes the maximum number of queued tasks, whether or not they are due. By default there is no
   * bound. If more tasks are already queued, none is removed. A periodic task always returns to the
   * queue after a run, even if the queue is full.
   *
   * <p>A new task that finds the queue full goes to the rejection policy:
   *
   * <ul>
   *   <li>{@code AbortPolicy} and {@code DiscardPolicy} behave as usual.
   *   <li>{@code CallerRunsPolicy} runs a one-shot task that has no delay on the calling thread.
   *       For any other task, the caller gets a {@link RejectedExecutionException}, because the
   *       task would run early or exceed the capacity.
   *   <li>{@code DiscardOldestPolicy} removes and cancels the due task that would have started
   *       next. If no task is due, the caller gets a {@code RejectedExecutionException}.
   *   <li>A custom policy can call {@code getQueue().put(task)} to wait for room. The task keeps
   *       its due time, and a shutdown ends the wait with a {@code RejectedExecutionException}.
   * </ul>
   *
   * @param tasks the new capacity, or {@code Integer.MAX_VALUE} for no bound
   * @throws IllegalArgumentException if {@code tasks} is less than 1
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

  /**
   * Stops accepting new tasks, and cancels the queued tasks that the shutdown policies do not keep.
   * By default, one-shot tasks still run when they are due, and periodic tasks are cancelled. If a
   * policy is relaxed while this method is in progress, the change may come too late to keep a
   * task.
   *
   * <p>This method does not wait for the tasks to finish; use {@link #awaitTermination} for that.
   *
   * @see #setExecuteExistingDelayedTasksAfterShutdownPolicy
   * @see #setContinueExistingPeriodicTasksAfterShutdownPolicy
   */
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

  /**
   * Returns a live view of the queued tasks. It contains the futures of all waiting tasks, but
   * {@code poll}, {@code take} and {@code drainTo} remove only those that are due.
   *
   * <p>The differences that {@link PriorityExecutor#getQueue} lists for removing and adding tasks
   * also apply here, and so do these:
   *
   * <ul>
   *   <li>A plain {@code Runnable} can be added, and is due at once. Adding a future that is
   *       already queued has no effect. Adding a task starts a thread if the scheduler has none.
   *   <li>A one-shot task that you remove and run yourself still runs after termination if the
   *       shutdown policy allows, because removing it may be what let the scheduler terminate.
   *   <li>{@code size} briefly acquires every internal lock. {@code peek} has to order the earliest
   *       tasks, which can take milliseconds among a million, although other calls can proceed in
   *       the meantime. The first removal from a large backlog of due tasks has a similar cost.
   * </ul>
   *
   * @return the queue of this scheduler
   */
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

  /**
   * Returns the approximate number of tasks that are running. With {@link Builder#runOn}, this is
   * the number of tasks that have been passed to the other executor and have not finished.
   *
   * @return the number of active tasks
   */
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
   * Lets a subclass replace the future that is queued and run for a {@code Runnable}. The default
   * implementation returns {@code task}. The inherited scheduling methods return the decorated
   * future, whereas those that take a priority return {@code task} itself.
   *
   * <p>The scheduler calls {@code getDelay} on the decorated future each time it is queued, and
   * never calls its {@code compareTo}. Cancelling it follows the {@linkplain
   * #setRemoveOnCancelPolicy remove-on-cancel policy}, unless you added it to the queue yourself.
   *
   * @param <T> the type of the result
   * @param runnable the task that was submitted
   * @param task the future that the scheduler created for it
   * @return the future to queue, which must not be {@code null}
   */
  @Override
  protected <T> RunnableScheduledFuture<T> decorateTask(
      Runnable runnable, RunnableScheduledFuture<T> task) {
    return task;
  }

  /**
   * Lets a subclass replace the future that is queued and run for a {@code Callable}. The rules of
   * {@link #decorateTask(Runnable, RunnableScheduledFuture)} apply.
   *
   * @param <T> the type of the result
   * @param callable the task that was submitted
   * @param task the future that the scheduler created for it
   * @return the future to queue, which must not be {@code null}
   */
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

  /**
   * A builder of {@link PriorityScheduler} instances. A builder is not thread-safe.
   *
   * <pre>{@code
   * PriorityScheduler scheduler = PriorityScheduler.builder()
   *     .threads(2)
   *     .onFailure(Throwable::printStackTrace)
   *     .repeatAfterFailure()
   *     .build();
   * }</pre>
   */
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

    /**
     * Sets the core pool size. The default is 1. With 0, the scheduler has a thread only while it
     * has tasks.
     *
     * @param count the number of threads to keep, even when they are idle
     * @return this builder
     * @throws IllegalArgumentException if {@code count} is negative
     */
    public Builder threads(int count) {
      threads = Checks.between("threads", count, 0, Integer.MAX_VALUE);
      return this;
    }

    /**
     * Sets the factory that creates the scheduler's threads. The default is {@link
     * Executors#defaultThreadFactory}.
     *
     * @param threads the thread factory
     * @return this builder
     */
    public Builder threadFactory(ThreadFactory threads) {
      factory = requireNonNull(threads, "threadFactory is null");
      return this;
    }

    /**
     * Sets the maximum number of queued tasks, whether or not they are due. By default there is no
     * bound. {@link PriorityScheduler#setQueueCapacity} describes what happens when the queue is
     * full.
     *
     * @param tasks the capacity, or {@code Integer.MAX_VALUE} for no bound
     * @return this builder
     * @throws IllegalArgumentException if {@code tasks} is less than 1
     */
    public Builder queueCapacity(int tasks) {
      capacity = Checks.between("queueCapacity", tasks, 1, Integer.MAX_VALUE);
      return this;
    }

    /**
     * Sets the policy for a task that finds the queue full or the scheduler shut down. The default
     * throws {@link RejectedExecutionException}.
     *
     * @param policy the rejection policy
     * @return this builder
     * @see PriorityScheduler#setQueueCapacity
     */
    public Builder rejectionPolicy(RejectedExecutionHandler policy) {
      this.policy = requireNonNull(policy, "rejectionPolicy is null");
      return this;
    }

    /**
     * Runs tasks on another executor, so that a slow task does not delay the others. The
     * scheduler's own threads then only pass due tasks to that executor. Runs of a periodic task
     * still never overlap.
     *
     * <p><b>Context.</b> An executor that propagates context from the submitting thread would see
     * the context of a scheduler thread, not that of the code that scheduled the task. Use {@link
     * #wrapping} instead.
     *
     * <p><b>Interrupts.</b> {@code cancel(true)} and {@code shutdownNow} interrupt the thread that
     * is running the task. That interrupt is cleared when the task ends. If the thread was already
     * interrupted before the task, the task does not see that, and the status is restored
     * afterwards.
     *
     * <p><b>Rejection.</b> If the executor rejects a task, or throws a {@link VirtualMachineError},
     * the scheduler retries for as long as the executor is running another of the scheduler's
     * tasks, and for two more seconds. After that, the task fails with the executor's exception. It
     * fails at once if the executor is shut down or throws anything else. While a scheduler thread
     * is retrying, or is blocked in the executor, it passes on no other task.
     *
     * <p><b>Shutdown.</b> The scheduler terminates only after the tasks that it has passed on have
     * finished. If the executor silently discards one, termination therefore needs {@code
     * shutdownNow}. The executor is not shut down with the scheduler.
     *
     * @param executor the executor that runs the tasks
     * @return this builder
     */
    public Builder runOn(Executor executor) {
      runOn = requireNonNull(executor, "executor is null");
      return this;
    }

    /**
     * Sets a listener for the exceptions and errors that tasks throw. The listener is called once
     * for each failure, on the thread that ran the task, before the task's future fails. Anything
     * that the listener throws is ignored.
     *
     * <p>The listener is also called, on a scheduler thread, if a task fails because the executor
     * given to {@link #runOn} does not accept it.
     *
     * @param listener the listener that receives each failure
     * @return this builder
     */
    public Builder onFailure(Consumer<? super Throwable> listener) {
      onFailure = requireNonNull(listener, "listener is null");
      return this;
    }

    /**
     * Keeps a periodic task running after it throws an {@link Exception}. The exception goes only
     * to the {@linkplain #onFailure failure listener}. An {@link Error} still ends the task. By
     * default, any failure ends it.
     *
     * @return this builder
     */
    public Builder repeatAfterFailure() {
      repeatAfterFailure = true;
      return this;
    }

    /**
     * Makes a fixed-rate task that has fallen behind run once, and then return to its original
     * schedule. By default, all the missed runs are made one after another.
     *
     * @return this builder
     */
    public Builder skipMissedRuns() {
      skipMissedRuns = true;
      return this;
    }

    /**
     * Sets a function that decorates each task, for example to propagate a logging or tracing
     * context. The function is called on the scheduling thread, and the {@code Runnable} that it
     * returns runs in place of the task. It is called only once for a periodic task.
     *
     * <pre>{@code
     * builder.wrapping(task -> Context.current().wrap(task)); // OpenTelemetry
     * }</pre>
     *
     * @param wrapper the function that decorates a task, which must not return {@code null}
     * @return this builder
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

    /**
     * Creates a scheduler with the options of this builder.
     *
     * @return a new scheduler
     */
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
