package io.concurrentpq.blocking;

import static java.util.Objects.requireNonNull;
import static java.util.concurrent.TimeUnit.NANOSECONDS;

import io.concurrentpq.blocking.internal.executor.Ageing;
import io.concurrentpq.blocking.internal.executor.ExecutorQueue;
import io.concurrentpq.blocking.internal.executor.ExecutorState;
import io.concurrentpq.blocking.internal.executor.ExecutorView;
import io.concurrentpq.blocking.internal.executor.ExecutorWorkerQueue;
import io.concurrentpq.blocking.internal.executor.PriorityTask;
import io.concurrentpq.blocking.internal.executor.ReadyTasks;
import io.concurrentpq.blocking.internal.executor.Submission;
import io.concurrentpq.blocking.internal.timer.Clock;
import io.concurrentpq.internal.Checks;
import io.concurrentpq.internal.StackCheck;
import io.concurrentpq.internal.Wrapping;
import java.time.Duration;
import java.util.Collection;
import java.util.List;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Executor;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.RejectedExecutionHandler;
import java.util.concurrent.RunnableFuture;
import java.util.concurrent.ThreadFactory;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.function.Consumer;
import java.util.function.LongSupplier;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * A {@link ThreadPoolExecutor} that starts queued tasks in order of priority. The task with the
 * smallest priority starts first, and tasks of equal priority start in the order of submission. The
 * inherited methods, which take no priority, use 0.
 *
 * <pre>{@code
 * PriorityExecutor executor = PriorityExecutor.create(4);
 *
 * PriorityFuture<Report> report = executor.submit(10, this::buildReport);
 * executor.execute(-5, this::sendAlert); // starts before the report, if both are queued
 * CompletableFuture.supplyAsync(this::load, executor.withPriority(5));
 * }</pre>
 *
 * <p>The rules of {@code ThreadPoolExecutor} for growth, rejection and shutdown apply. In
 * particular, the pool grows beyond its core size only when a bounded queue is full, and a task for
 * which a new thread is created starts at once, even if more urgent tasks are queued. The {@link
 * Builder} offers a bound on the queue, eviction, ageing and context propagation.
 *
 * <p>This class is thread-safe. Memory consistency effects: what a thread does before it submits a
 * task <i>happens-before</i> the task runs, and what the task does <i>happens-before</i> a
 * successful return from {@code get} on its future.
 *
 * <h2>Differences from ThreadPoolExecutor</h2>
 *
 * <ul>
 *   <li>Cancelling a future from {@code submit}, {@code invokeAll} or {@code invokeAny} removes its
 *       task from the queue at once. A cancelled task of an {@link
 *       java.util.concurrent.ExecutorCompletionService} stays queued until its turn.
 *   <li>A new task goes to the thread that became idle most recently, so surplus threads time out
 *       under a light load.
 *   <li>If a thread fails to start for a new task, the submitting call throws and the task is not
 *       left in the queue. If another thread has already taken the task, the call succeeds.
 *   <li>If a pool thread is forbidden to block, for example by BlockHound, its uncaught exception
 *       handler receives one error, and the thread then polls for tasks every 10 ms.
 *   <li>The queue holds at most 2<sup>29</sup> tasks. {@link #getQueue} describes its other
 *       differences.
 * </ul>
 *
 * <h2>Subclassing and instrumentation</h2>
 *
 * <p>A subclass passes a builder to the {@linkplain #PriorityExecutor(Builder) protected
 * constructor}, and can intercept every submission by overriding {@link #execute(long, Runnable)}.
 * {@code newTaskFor} and {@code getThreadFactory} are final. A Java agent that instruments {@code
 * ThreadPoolExecutor} to propagate context works as usual, and priorities are preserved.
 */
public class PriorityExecutor extends ThreadPoolExecutor {
  /*
   * A task's way: submit wraps it in a PriorityTask. execute(priority, task) opens a Submission, and calls
   * the JDK pool's execute. That starts a thread with the task, or offers it to ExecutorWorkerQueue, where
   * the submission supplies the priority and adds it to ReadyTasks, or rejects it, and ExecutorQueue calls
   * the policy. The JDK's workers take from ReadyTasks through ExecutorWorkerQueue, and run what they get.
   */

  private static final ThreadFactory NO_THREADS = worker -> null;

  private final ReadyTasks tasks;
  private final ExecutorQueue queue;
  private volatile RejectedExecutionHandler policy;

  /**
   * Creates an executor with the options of a builder. This constructor is for subclasses.
   *
   * @param builder the builder that holds the options
   * @throws IllegalArgumentException if the maximum pool size is less than the core pool size
   */
  protected PriorityExecutor(Builder builder) {
    this(builder, builder.newTasks());
  }

  @SuppressWarnings("this-escape") // No task can be removed before the constructor has returned.
  private PriorityExecutor(Builder builder, ReadyTasks tasks) {
    super(
        builder.coreSize(),
        builder.maximumSize(),
        NANOSECONDS.convert(builder.keepAlive),
        NANOSECONDS,
        new ExecutorWorkerQueue(tasks),
        builder.threads == null ? Executors.defaultThreadFactory() : builder.threads,
        (entry, pool) -> Submission.reject(pool, ((PriorityExecutor) pool).policy, entry));
    this.tasks = tasks;
    policy = builder.policy;
    queue =
        ((ExecutorWorkerQueue) super.getQueue())
            .show(builder.wrapping, builder.evictionListener, new State());
  }

  /**
   * Creates an executor with a fixed number of threads and an unbounded queue.
   *
   * @param threads the number of threads
   * @return a new executor
   * @throws IllegalArgumentException if {@code threads} is less than 1
   */
  public static PriorityExecutor create(int threads) {
    return builder().corePoolSize(Checks.between("threads", threads, 1, Integer.MAX_VALUE)).build();
  }

  /**
   * Returns a builder whose defaults are one thread for each processor and an unbounded queue.
   *
   * @return a new builder
   */
  public static Builder builder() {
    return new Builder();
  }

  /**
   * Executes a task at priority 0. A task that is resubmitted after a rejection {@linkplain
   * Builder#rejectionPolicy keeps its original priority} instead.
   *
   * @param task the task to run
   * @throws java.util.concurrent.RejectedExecutionException if the task cannot be accepted and the
   *     rejection policy throws this exception, as the default policy does
   */
  @Override
  public void execute(Runnable task) {
    execute(queue.claimPriority(requireNonNull(task, "task is null")), task);
  }

  /**
   * Executes a task at the given priority.
   *
   * <p>Every method that submits a task calls this one, so a subclass can override it to intercept
   * them all. If an override wraps a future in another task, that future cannot be reprioritized,
   * and stays queued when it is cancelled. {@link Builder#wrapping} has neither drawback.
   *
   * @param priority the priority of the task, where smaller is more urgent
   * @param task the task to run
   * @throws java.util.concurrent.RejectedExecutionException if the task cannot be accepted and the
   *     rejection policy throws this exception, as the default policy does
   */
  public void execute(long priority, Runnable task) {
    StackCheck.ensureRoomForNestedCall();
    Runnable entry = queue.entryFor(requireNonNull(task, "task is null"));
    while (!tryExecute(queue.open(priority, task), entry)) {
      // The queue changed before the task could evict another, so the submission starts again.
    }
  }

  /**
   * Submits a task at priority 0.
   *
   * @param task the task to run
   * @return a future whose result is {@code null}, and which can change the task's priority
   * @throws java.util.concurrent.RejectedExecutionException if the rejection policy refuses the
   *     task
   */
  @Override
  public PriorityFuture<?> submit(Runnable task) {
    return (PriorityFuture<?>) super.submit(task);
  }

  /**
   * Submits a task at priority 0, with a given result for its future.
   *
   * @param <T> the type of the result
   * @param task the task to run
   * @param result the value that the future returns if the task succeeds, which may be {@code null}
   * @return a future for the result, which can also change the task's priority
   * @throws java.util.concurrent.RejectedExecutionException if the rejection policy refuses the
   *     task
   */
  @Override
  public <T> PriorityFuture<T> submit(Runnable task, T result) {
    return (PriorityFuture<T>) super.submit(task, result);
  }

  /**
   * Submits a task that returns a value, at priority 0.
   *
   * @param <T> the type of the result
   * @param task the task to run
   * @return a future for the result, which can also change the task's priority
   * @throws java.util.concurrent.RejectedExecutionException if the rejection policy refuses the
   *     task
   */
  @Override
  public <T> PriorityFuture<T> submit(Callable<T> task) {
    return (PriorityFuture<T>) super.submit(task);
  }

  /**
   * Submits a task at the given priority.
   *
   * @param priority the priority of the task, where smaller is more urgent
   * @param task the task to run
   * @return a future whose result is {@code null}, and which can change the task's priority
   * @throws java.util.concurrent.RejectedExecutionException if the rejection policy refuses the
   *     task
   */
  public PriorityFuture<?> submit(long priority, Runnable task) {
    PriorityTask<Void> future = queue.newTask(priority, task, null);
    execute(priority, future);
    return future;
  }

  /**
   * Submits a task that returns a value, at the given priority.
   *
   * @param <T> the type of the result
   * @param priority the priority of the task, where smaller is more urgent
   * @param task the task to run
   * @return a future for the result, which can also change the task's priority
   * @throws java.util.concurrent.RejectedExecutionException if the rejection policy refuses the
   *     task
   */
  public <T> PriorityFuture<T> submit(long priority, Callable<T> task) {
    PriorityTask<T> future = queue.newTask(priority, task);
    execute(priority, future);
    return future;
  }

  /**
   * Returns an {@link Executor} that submits every task to this pool at the given priority. Use it
   * with {@link CompletableFuture} and other APIs that take an {@code Executor}. Unlike the view
   * that {@link #atPriority} returns, it cannot shut the pool down.
   *
   * @param priority the priority of every task that is submitted through the view
   * @return a view of this executor
   */
  public Executor withPriority(long priority) {
    return task -> execute(priority, task);
  }

  /**
   * Returns an {@link ExecutorService} that submits every task to this pool at the given priority.
   * Shutting the view down, or closing it, shuts this executor down.
   *
   * @param priority the priority of every task that is submitted through the view
   * @return a view of this executor
   * @see #withPriority
   */
  public ExecutorService atPriority(long priority) {
    return new ExecutorView(this, queue, priority, task -> execute(priority, task));
  }

  /**
   * Returns the number of tasks that are waiting to start.
   *
   * @return the size of the queue
   */
  public int queuedTasks() {
    return queue.size();
  }

  /**
   * Changes the maximum number of queued tasks. If more are already queued, none is removed. While
   * the queue is above its capacity, {@link ThreadPoolExecutor.DiscardOldestPolicy} discards only
   * one task for each new one.
   *
   * @param tasks the new capacity, or {@code Integer.MAX_VALUE} for no bound
   * @throws IllegalArgumentException if {@code tasks} is less than 1
   */
  public void setQueueCapacity(int tasks) {
    StackCheck.ensureRoom();
    this.tasks.setCapacity(Checks.between("queueCapacity", tasks, 1, Integer.MAX_VALUE));
  }

  /**
   * Stops starting tasks until {@link #resume} is called. Tasks that a thread has already taken
   * continue. New tasks are queued, and the pool does not grow for them if the queue is full: they
   * are rejected, or {@linkplain Builder#evicting evict} other tasks.
   *
   * <p>Shutting the executor down resumes it, and this method then has no effect.
   */
  public void pause() {
    StackCheck.ensureRoom();
    tasks.setPaused(() -> !super.isShutdown());
  }

  /** Ends a {@linkplain #pause pause}, so that queued tasks start again in order of priority. */
  public void resume() {
    StackCheck.ensureRoomForNestedCall();
    unpause();
  }

  /**
   * Returns whether this executor is paused.
   *
   * @return {@code true} if {@link #pause} has been called, and the executor has not been resumed
   *     or shut down since
   */
  public boolean isPaused() {
    return tasks.isPaused();
  }

  /**
   * Stops accepting new tasks, and lets the queued tasks run. A paused executor is resumed. This
   * method does not wait for the tasks to finish; use {@link #awaitTermination} for that.
   */
  @Override
  public void shutdown() {
    StackCheck.ensureRoomForNestedCall();
    super.shutdown();
    afterShutdown();
  }

  /**
   * Stops accepting new tasks, interrupts the running tasks, and removes the queued ones. The
   * futures of the removed tasks are not cancelled.
   *
   * @return the tasks that were queued, most urgent first
   */
  @Override
  public List<Runnable> shutdownNow() {
    StackCheck.ensureRoomForNestedCall();
    List<Runnable> waiting = super.shutdownNow();
    afterShutdown();
    return waiting;
  }

  @Override
  public void purge() {
    queue.purge();
  }

  /**
   * Returns a live view of the queued tasks, whose head is the most urgent. It contains each task
   * that was passed to {@code execute}, and the future of each task that was passed to {@code
   * submit}, regardless of any {@linkplain Builder#wrapping wrapper}.
   *
   * <p>The view differs from the work queue of a {@code ThreadPoolExecutor} in these ways:
   *
   * <ul>
   *   <li>{@code removeIf}, {@code drainTo} and {@code clear} are not atomic, because the caller's
   *       code never runs while the queue is locked.
   *   <li>If the target of {@code drainTo} throws an exception, the task returns to the queue
   *       behind others of its priority, even if that exceeds the capacity. A concurrent {@code
   *       shutdownNow} may miss that task, which then stays in the queue.
   *   <li>Removing the last task after a shutdown lets the pool terminate.
   *   <li>Adding a task throws {@link java.util.concurrent.RejectedExecutionException} if the pool
   *       has terminated, or if a rejection policy adds its rejected task after a shutdown.
   * </ul>
   *
   * <p>Adding a task to the view starts no thread. Missing core threads are started by later
   * submissions, by {@link #resume} and by {@link #shutdown}.
   *
   * @return the queue of this executor
   */
  @Override
  public BlockingQueue<Runnable> getQueue() {
    return queue;
  }

  /**
   * Returns the factory that creates this executor's threads. This method is final because {@link
   * #pause} depends on it. Use {@link #setThreadFactory} to change the factory.
   *
   * @return the thread factory
   */
  @Override
  public final ThreadFactory getThreadFactory() {
    // The JDK's pool asks here for a thread to run a new task. Without one, it queues the task.
    return Submission.deniesThread(queue) ? NO_THREADS : super.getThreadFactory();
  }

  @Override
  public RejectedExecutionHandler getRejectedExecutionHandler() {
    return policy;
  }

  @Override
  public void setRejectedExecutionHandler(RejectedExecutionHandler handler) {
    policy = requireNonNull(handler, "handler is null");
  }

  @Override
  public <T> T invokeAny(Collection<? extends Callable<T>> tasks)
      throws InterruptedException, ExecutionException {
    return new ExecutorView(this, queue, 0, this).invokeAny(tasks);
  }

  @Override
  public <T> T invokeAny(Collection<? extends Callable<T>> tasks, long timeout, TimeUnit unit)
      throws InterruptedException, ExecutionException, TimeoutException {
    return new ExecutorView(this, queue, 0, this).invokeAny(tasks, timeout, unit);
  }

  /**
   * Creates the future for a task that returns a value. This method is final because every future
   * must be a {@link PriorityFuture}. Use {@link Builder#wrapping} to decorate tasks.
   *
   * @param <T> the type of the result
   * @param task the task to run
   * @return a future with priority 0, which has not been submitted
   */
  @Override
  protected final <T> RunnableFuture<T> newTaskFor(Callable<T> task) {
    return queue.newTask(0, task);
  }

  /**
   * Creates the future for a task with a given result. This method is final for the same reason as
   * {@link #newTaskFor(Callable)}.
   *
   * @param <T> the type of the result
   * @param task the task to run
   * @param result the value that the future returns if the task succeeds
   * @return a future with priority 0, which has not been submitted
   */
  @Override
  protected final <T> RunnableFuture<T> newTaskFor(Runnable task, T result) {
    return queue.newTask(0, task, result);
  }

  private boolean tryExecute(Submission submission, Runnable entry) {
    try {
      super.execute(entry);
      return submission.settle(this, policy);
    } catch (Throwable e) {
      // A thread may have failed to start after the task was queued. A task that runs is accepted.
      if (submission.withdraw()) {
        throw e;
      }
      return true;
    } finally {
      submission.close();
    }
  }

  private void afterShutdown() {
    queue.forgetRejections();
    unpause();
  }

  private void unpause() {
    tasks.setPaused(() -> false);
    // Core threads may have timed out meanwhile.
    for (int waiting = queue.size(); waiting > 0 && super.prestartCoreThread(); ) {
      waiting--;
    }
  }

  /** Calls the inherited methods, whatever a subclass has overridden. */
  private final class State implements ExecutorState {
    @Override
    public boolean isShutdown() {
      return PriorityExecutor.super.isShutdown();
    }

    @Override
    public boolean isTerminated() {
      return PriorityExecutor.super.isTerminated();
    }

    @Override
    public void checkTermination() {
      PriorityExecutor.super.purge();
    }

    @Override
    public void startCoreThread() {
      PriorityExecutor.super.prestartCoreThread();
    }
  }

  /**
   * A builder of {@link PriorityExecutor} instances. A builder is not thread-safe.
   *
   * <pre>{@code
   * PriorityExecutor executor = PriorityExecutor.builder()
   *     .corePoolSize(2)
   *     .maximumPoolSize(8)
   *     .queueCapacity(1_000)
   *     .build();
   * }</pre>
   */
  public static final class Builder {
    private static final int UNSET = -1;

    private int core = UNSET;
    private int maximum = UNSET;
    private int capacity = Integer.MAX_VALUE;
    private Duration keepAlive = Duration.ofMinutes(1);
    private long nanosPerLevel;
    private LongSupplier clock = System::nanoTime;
    private @Nullable ThreadFactory threads;
    private RejectedExecutionHandler policy = new ThreadPoolExecutor.AbortPolicy();
    private Wrapping wrapping = Wrapping.NONE;
    private @Nullable Consumer<? super Runnable> evictionListener;

    private Builder() {}

    /**
     * Sets the number of threads that the pool keeps even when they are idle. The default is the
     * number of processors, or the maximum pool size if that is smaller.
     *
     * @param size the core pool size
     * @return this builder
     * @throws IllegalArgumentException if {@code size} is negative
     */
    public Builder corePoolSize(int size) {
      core = Checks.between("corePoolSize", size, 0, Integer.MAX_VALUE);
      return this;
    }

    /**
     * Sets the number of threads to which the pool can grow when its queue is full. The default is
     * the core pool size, or 1 if that is 0. A larger value has an effect only if the queue has a
     * {@linkplain #queueCapacity capacity}.
     *
     * @param size the maximum pool size
     * @return this builder
     * @throws IllegalArgumentException if {@code size} is less than 1
     */
    public Builder maximumPoolSize(int size) {
      maximum = Checks.between("maximumPoolSize", size, 1, Integer.MAX_VALUE);
      return this;
    }

    /**
     * Sets the maximum number of queued tasks. By default there is no bound.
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
     * Sets how long a thread beyond the core pool size may be idle before it terminates. The
     * default is one minute.
     *
     * @param time the keep-alive time
     * @return this builder
     * @throws IllegalArgumentException if {@code time} is negative
     */
    public Builder keepAlive(Duration time) {
      if (time.isNegative()) {
        throw new IllegalArgumentException("keepAlive must not be negative, but is " + time);
      }
      keepAlive = time;
      return this;
    }

    /**
     * Makes tasks more urgent as they wait, to prevent starvation. By default tasks do not age. For
     * example, with one second per level, a task of priority 5 that has waited for more than five
     * seconds starts before a new task of priority 0.
     *
     * <p>The waiting time starts again when a task is reprioritized, or resubmitted after a
     * rejection. A task does not age if its priority multiplied by {@code perLevel} is more than
     * about 146 years in either direction.
     *
     * @param perLevel the waiting time that is worth one level of priority
     * @return this builder
     * @throws IllegalArgumentException if {@code perLevel} is zero or negative
     */
    public Builder ageing(Duration perLevel) {
      if (perLevel.isNegative() || perLevel.isZero()) {
        throw new IllegalArgumentException("perLevel must be positive, but is " + perLevel);
      }
      nanosPerLevel = NANOSECONDS.convert(perLevel);
      return this;
    }

    /**
     * Sets the clock that {@link #ageing} reads, so that a test can control it. The default is
     * {@link System#nanoTime}. The clock has no effect on keep-alive times or timeouts.
     *
     * @param nanoTime the source of the current time in nanoseconds, which must not run backwards
     * @return this builder
     */
    public Builder clock(LongSupplier nanoTime) {
      clock = requireNonNull(nanoTime, "nanoTime is null");
      return this;
    }

    /**
     * Makes an overloaded pool evict its least urgent task. When the queue is full and the pool
     * cannot grow, a new task that is strictly more urgent than the least urgent queued task
     * replaces it. Any other new task goes to the rejection policy. With {@link #ageing}, urgency
     * includes the time waited.
     *
     * <p>If the evicted task is a future of this executor, it fails with a {@link
     * RejectedException} whose reason is {@code EVICTED}. Any other {@link Future} is cancelled.
     * The listener is then called once with the task, as {@link PriorityExecutor#getQueue} showed
     * it, on the submitting thread and with no lock held. If the listener throws an exception, that
     * thread receives it, and the new task stays queued. The listener is not called for a future of
     * this executor that was cancelled first.
     *
     * <p>{@link CompletableFuture#supplyAsync} and {@link
     * java.util.concurrent.ExecutorCompletionService} hide their futures inside other tasks.
     * Evicting such a task leaves its future incomplete, as discarding it would.
     *
     * @param listener the listener that receives each evicted task
     * @return this builder
     */
    public Builder evicting(Consumer<? super Runnable> listener) {
      evictionListener = requireNonNull(listener, "listener is null");
      return this;
    }

    /**
     * Sets the factory that creates the pool's threads. The default is {@link
     * Executors#defaultThreadFactory}.
     *
     * @param factory the thread factory
     * @return this builder
     */
    public Builder threadFactory(ThreadFactory factory) {
      threads = requireNonNull(factory, "threadFactory is null");
      return this;
    }

    /**
     * Sets the policy for a task that the pool cannot accept, because it is full or shut down. The
     * default throws {@link java.util.concurrent.RejectedExecutionException}. Note that {@link
     * ThreadPoolExecutor.DiscardOldestPolicy} discards the head of the queue, which here is the
     * <i>most</i> urgent task. Use {@link #evicting} to discard the least urgent.
     *
     * <p>If the policy resubmits the task to the pool or puts it into the queue, the task keeps its
     * priority, even if that happens later or on another thread. The executor recognises a task
     * that was passed to {@code execute} by its identity, which has these consequences:
     *
     * <ul>
     *   <li>If a custom policy discards a task without throwing an exception, the next call of
     *       {@code execute(Runnable)} with the same object uses the old priority. This happens once
     *       for each time that the task was discarded.
     *   <li>An object that is rejected at several priorities is resubmitted at the most recent one.
     *   <li>While more than 8,192 rejected tasks are remembered, a daemon thread removes the
     *       records of those that have been garbage collected.
     * </ul>
     *
     * @param handler the rejection policy
     * @return this builder
     */
    public Builder rejectionPolicy(RejectedExecutionHandler handler) {
      policy = requireNonNull(handler, "rejectionPolicy is null");
      return this;
    }

    /**
     * Sets a function that decorates each task, for example to propagate a logging or tracing
     * context. The function is called on the submitting thread, and the {@code Runnable} that it
     * returns runs in place of the task.
     *
     * <pre>{@code
     * builder.wrapping(task -> Context.current().wrap(task)); // OpenTelemetry
     * }</pre>
     *
     * <p>The queue, the rejection policy and {@code shutdownNow} still show the original task or
     * its future. For a task that was passed to {@code execute}, {@code beforeExecute} and {@code
     * afterExecute} receive an internal wrapper instead, and the function is called again if the
     * task is resubmitted after a rejection. With an {@link
     * java.util.concurrent.ExecutorCompletionService}, the function is applied both to the task and
     * to the service's own wrapper around it.
     *
     * <p>If the decorator catches and ignores the task's exception, the future of a {@code
     * Runnable} succeeds. The future of a {@code Callable} still fails, because it has no result.
     *
     * @param wrapper the function that decorates a task, which must not return {@code null}
     * @return this builder
     */
    public Builder wrapping(UnaryOperator<Runnable> wrapper) {
      wrapping = Wrapping.by(wrapper);
      return this;
    }

    /**
     * Creates an executor with the options of this builder.
     *
     * @return a new executor
     * @throws IllegalArgumentException if the maximum pool size is less than the core pool size
     */
    public PriorityExecutor build() {
      return new PriorityExecutor(this);
    }

    private int coreSize() {
      int processors = Runtime.getRuntime().availableProcessors();
      return core != UNSET ? core : maximum == UNSET ? processors : Math.min(processors, maximum);
    }

    private int maximumSize() {
      int size = maximum == UNSET ? Math.max(coreSize(), 1) : maximum;
      return Checks.between("maximumPoolSize", size, coreSize(), Integer.MAX_VALUE);
    }

    private ReadyTasks newTasks() {
      return new ReadyTasks(new Ageing(nanosPerLevel, new Clock(clock)), capacity);
    }
  }
}
