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
 * A thread pool that starts waiting tasks by priority: smallest first, and FIFO among equals. The
 * standard methods use priority 0.
 *
 * <pre>{@code
 * PriorityExecutor executor = PriorityExecutor.create(4);
 * PriorityFuture<Report> report = executor.submit(10, this::buildReport);
 * report.reprioritize(-1);
 * }</pre>
 *
 * <p>It is a {@link ThreadPoolExecutor}, whose rules of growth, rejection and shutdown apply. So a
 * task that gets a new thread starts at once, whatever is waiting, and the pool grows past its core
 * size only when a bounded queue is full. Its queue and its rejection policy show the caller's own
 * tasks.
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
   * Creates an executor with the builder's options, for a subclass.
   *
   * @throws IllegalArgumentException if the maximum size is below the core size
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

  /** Returns an executor with a fixed number of threads and an unbounded queue. */
  public static PriorityExecutor create(int threads) {
    return builder().corePoolSize(Checks.between("threads", threads, 1, Integer.MAX_VALUE)).build();
  }

  /** Returns a builder with the default options. */
  public static Builder builder() {
    return new Builder();
  }

  /** Runs the task at priority 0 or, if the rejection policy is retrying it, at the one it had. */
  @Override
  public void execute(Runnable task) {
    execute(queue.claimPriority(requireNonNull(task, "task is null")), task);
  }

  /** As {@link #execute(Runnable)}, with a priority. Every task passes through this method. */
  public void execute(long priority, Runnable task) {
    StackCheck.ensureRoomForNestedCall();
    Runnable entry = queue.entryFor(requireNonNull(task, "task is null"));
    while (!tryExecute(queue.open(priority, task), entry)) {
      // The queue changed before the task could evict another, so the submission starts again.
    }
  }

  @Override
  public PriorityFuture<?> submit(Runnable task) {
    return (PriorityFuture<?>) super.submit(task);
  }

  @Override
  public <T> PriorityFuture<T> submit(Runnable task, T result) {
    return (PriorityFuture<T>) super.submit(task, result);
  }

  @Override
  public <T> PriorityFuture<T> submit(Callable<T> task) {
    return (PriorityFuture<T>) super.submit(task);
  }

  /** As {@link #submit(Runnable)}, with a priority. */
  public PriorityFuture<?> submit(long priority, Runnable task) {
    PriorityTask<Void> future = queue.newTask(priority, task, null);
    execute(priority, future);
    return future;
  }

  /** As {@link #submit(Callable)}, with a priority. */
  public <T> PriorityFuture<T> submit(long priority, Callable<T> task) {
    PriorityTask<T> future = queue.newTask(priority, task);
    execute(priority, future);
    return future;
  }

  /**
   * Returns a view that runs each task at this priority, for {@link CompletableFuture} and the
   * like.
   */
  public Executor withPriority(long priority) {
    return task -> execute(priority, task);
  }

  /**
   * Returns a view whose {@code execute}, {@code submit}, {@code invokeAll} and {@code invokeAny}
   * use this priority. Shutting it down shuts this executor down.
   */
  public ExecutorService atPriority(long priority) {
    return new ExecutorView(this, queue, priority, task -> execute(priority, task));
  }

  /** Returns the number of tasks that are waiting to start. */
  public int queuedTasks() {
    return queue.size();
  }

  /**
   * Changes the bound on waiting tasks. Lowering it below their number drops none.
   *
   * @param tasks at least 1; {@code Integer.MAX_VALUE} is no bound
   */
  public void setQueueCapacity(int tasks) {
    StackCheck.ensureRoom();
    this.tasks.setCapacity(Checks.between("queueCapacity", tasks, 1, Integer.MAX_VALUE));
  }

  /**
   * Starts no task until {@link #resume}. Those that a thread already has go on. New ones wait in
   * the queue, and are rejected if that is full. After a shutdown this does nothing.
   */
  public void pause() {
    StackCheck.ensureRoom();
    tasks.setPaused(() -> !super.isShutdown());
  }

  /** Lets waiting tasks start again, most urgent first. */
  public void resume() {
    StackCheck.ensureRoomForNestedCall();
    unpause();
  }

  /** Returns whether the executor is paused. */
  public boolean isPaused() {
    return tasks.isPaused();
  }

  /** Also resumes the executor, so that its waiting tasks run. */
  @Override
  public void shutdown() {
    StackCheck.ensureRoomForNestedCall();
    super.shutdown();
    afterShutdown();
  }

  /** Interrupts the running tasks, and returns the waiting ones, most urgent first. */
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

  @Override
  public BlockingQueue<Runnable> getQueue() {
    return queue;
  }

  /** Final, as a pause relies on it. Use {@link #setThreadFactory}. */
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

  /** Final, as the futures must be {@link PriorityFuture}s. See {@link Builder#wrapping}. */
  @Override
  protected final <T> RunnableFuture<T> newTaskFor(Callable<T> task) {
    return queue.newTask(0, task);
  }

  /** As {@link #newTaskFor(Callable)}. */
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
    public void endIfDrained() {
      if (isShutdown() && queue.isEmpty()) {
        // Purging an empty queue does nothing but make the JDK's pool check whether it has ended.
        PriorityExecutor.super.purge();
      }
    }

    @Override
    public void startCoreThread() {
      PriorityExecutor.super.prestartCoreThread();
    }
  }

  /** Configures a {@link PriorityExecutor}. */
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
     * Sets how many threads stay when idle. The default is one per processor, up to the maximum.
     */
    public Builder corePoolSize(int size) {
      core = Checks.between("corePoolSize", size, 0, Integer.MAX_VALUE);
      return this;
    }

    /** Sets how far the pool grows when its queue is full. The default is the core size. */
    public Builder maximumPoolSize(int size) {
      maximum = Checks.between("maximumPoolSize", size, 1, Integer.MAX_VALUE);
      return this;
    }

    /** Bounds the number of waiting tasks. By default there is no bound. */
    public Builder queueCapacity(int tasks) {
      capacity = Checks.between("queueCapacity", tasks, 1, Integer.MAX_VALUE);
      return this;
    }

    /** Sets how long a thread beyond the core size stays idle. The default is a minute. */
    public Builder keepAlive(Duration time) {
      if (time.isNegative()) {
        throw new IllegalArgumentException("keepAlive must not be negative, but is " + time);
      }
      keepAlive = time;
      return this;
    }

    /**
     * Makes waiting this long worth one level of priority, so that no task starves. By default
     * tasks do not age. Nor does one whose priority times this is beyond 146 years. A task that is
     * reprioritized, or retried after a rejection, starts its wait anew.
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
     * {@link System#nanoTime}. The clock must not run backwards, and it has no effect on keep-alive
     * times or timeouts.
     */
    public Builder clock(LongSupplier nanoTime) {
      clock = requireNonNull(nanoTime, "nanoTime is null");
      return this;
    }

    /**
     * Makes an overloaded pool drop its least urgent task. When the queue is full and the pool
     * cannot grow, a new task that is strictly more urgent than the last queued one replaces it.
     * Any other new task goes to the rejection policy. Under {@link #ageing}, urgency includes the
     * time waited.
     *
     * <p>If the evicted task is a future of this executor, it fails with a {@link
     * RejectedException} whose reason is {@code EVICTED}. Any other {@link Future} is cancelled.
     * The listener then gets the task as the queue showed it, once, on the submitting thread and
     * outside any lock. What the listener throws reaches that thread, and the new task stays
     * queued. The listener is not told of a future of this executor that was cancelled first.
     *
     * <p>{@link CompletableFuture#supplyAsync} and {@link
     * java.util.concurrent.ExecutorCompletionService} hide their futures inside other tasks.
     * Evicting such a task leaves its future incomplete, as discarding it would.
     */
    public Builder evicting(Consumer<? super Runnable> listener) {
      evictionListener = requireNonNull(listener, "listener is null");
      return this;
    }

    /** Sets where threads come from. The default is {@link Executors#defaultThreadFactory}. */
    public Builder threadFactory(ThreadFactory factory) {
      threads = requireNonNull(factory, "threadFactory is null");
      return this;
    }

    /**
     * Sets what happens to a task that the pool cannot take. The default throws {@link
     * java.util.concurrent.RejectedExecutionException}. Beware that {@link
     * ThreadPoolExecutor.DiscardOldestPolicy} drops the head of the queue, which here is the most
     * urgent task. Use {@link #evicting} to drop the least urgent.
     *
     * <p>A task that the policy hands back to the pool or its queue keeps its priority, whenever
     * and on whichever thread that happens. It is known by its identity.
     */
    public Builder rejectionPolicy(RejectedExecutionHandler handler) {
      policy = requireNonNull(handler, "rejectionPolicy is null");
      return this;
    }

    /**
     * Runs what the wrapper makes of each task, so that a task can carry its caller's context. The
     * wrapper is called once, on the submitting thread, and again if a rejected task without a
     * future is handed back. The queue and the policy still show the caller's own task.
     */
    public Builder wrapping(UnaryOperator<Runnable> wrapper) {
      wrapping = Wrapping.by(wrapper);
      return this;
    }

    /**
     * Returns a new executor.
     *
     * @throws IllegalArgumentException if the maximum size is below the core size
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
