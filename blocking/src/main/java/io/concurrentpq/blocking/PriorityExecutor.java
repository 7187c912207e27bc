package io.concurrentpq.blocking;

import static java.util.Objects.requireNonNull;
import static java.util.concurrent.TimeUnit.NANOSECONDS;

import io.concurrentpq.blocking.internal.pool.Command;
import io.concurrentpq.blocking.internal.pool.Priorities;
import io.concurrentpq.blocking.internal.pool.PriorityTask;
import io.concurrentpq.blocking.internal.pool.PriorityView;
import io.concurrentpq.blocking.internal.pool.Race;
import io.concurrentpq.blocking.internal.pool.Rejections;
import io.concurrentpq.blocking.internal.pool.Workers;
import io.concurrentpq.blocking.internal.queue.Settings;
import io.concurrentpq.blocking.internal.timer.Clock;
import io.concurrentpq.internal.Checks;
import java.time.Duration;
import java.util.Collection;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Executor;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.RejectedExecutionHandler;
import java.util.concurrent.RunnableFuture;
import java.util.concurrent.ThreadFactory;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.function.LongSupplier;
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
public final class PriorityExecutor extends ThreadPoolExecutor {
  private final WorkQueue queue;

  private PriorityExecutor(
      int core, int maximum, Duration keepAlive, WorkQueue queue, ThreadFactory threads) {
    super(core, maximum, NANOSECONDS.convert(keepAlive), NANOSECONDS, queue, threads);
    this.queue = queue;
  }

  /** Returns an executor with a fixed number of threads and an unbounded queue. */
  public static PriorityExecutor create(int threads) {
    return builder().corePoolSize(Checks.between("threads", threads, 1, Integer.MAX_VALUE)).build();
  }

  /** Returns a builder with the default settings. */
  public static Builder builder() {
    return new Builder();
  }

  /** Runs the task at priority 0 or, if the rejection policy is retrying it, at the one it had. */
  @Override
  public void execute(Runnable task) {
    long priority = queue.priorities.of(requireNonNull(task, "task is null"));
    queue.priorities.forget(task);
    execute(priority, task);
  }

  /** As {@link #execute(Runnable)}, with a priority. */
  public void execute(long priority, Runnable task) {
    Runnable command = new Command(priority, requireNonNull(task, "task is null"));
    if (!isPaused()) {
      super.execute(command);
    } else if (isShutdown()
        || !queue.offer(command)
        || (isShutdown() && remove(command))
        || !Workers.serve(this, super::execute, command)) {
      super.getRejectedExecutionHandler().rejectedExecution(command, this);
    }
  }

  @Override
  public PriorityFuture<?> submit(Runnable task) {
    return submit(0, task);
  }

  @Override
  public <T> PriorityFuture<T> submit(Runnable task, T result) {
    return submit(0, Executors.callable(task, result));
  }

  @Override
  public <T> PriorityFuture<T> submit(Callable<T> task) {
    return submit(0, task);
  }

  /** As {@link #submit(Runnable)}, with a priority. */
  public PriorityFuture<?> submit(long priority, Runnable task) {
    return submit(priority, Executors.callable(task));
  }

  /** As {@link #submit(Callable)}, with a priority. */
  public <T> PriorityFuture<T> submit(long priority, Callable<T> task) {
    PriorityTask<T> future = new PriorityTask<>(this, priority, task);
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
    return new PriorityView(this, priority);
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
    queue.setCapacity(Checks.between("queueCapacity", tasks, 1, Settings.UNBOUNDED));
  }

  /**
   * Starts no task until {@link #resume}. Those that a thread already has go on. New ones wait in
   * the queue, and are rejected if that is full. After a shutdown this does nothing.
   */
  public void pause() {
    queue.monitor().change(() -> queue.monitor().paused = !isShutdown());
  }

  /** Lets waiting tasks start again, most urgent first. */
  public void resume() {
    queue.monitor().setPaused(false);
    // Core threads may have timed out meanwhile.
    for (int waiting = queue.size(); waiting > 0 && prestartCoreThread(); ) {
      waiting--;
    }
  }

  /** Returns whether the executor is paused. */
  public boolean isPaused() {
    return queue.monitor().paused;
  }

  /** Also resumes the executor, so that its waiting tasks run. */
  @Override
  public void shutdown() {
    super.shutdown();
    resume();
  }

  /** Interrupts the running tasks, and returns the waiting ones, most urgent first. */
  @Override
  public List<Runnable> shutdownNow() {
    List<Runnable> waiting = super.shutdownNow();
    resume();
    return waiting;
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
    super.setRejectedExecutionHandler(new Rejections(handler, queue.priorities));
  }

  @Override
  public <T> T invokeAny(Collection<? extends Callable<T>> tasks)
      throws InterruptedException, ExecutionException {
    return Race.run(this, 0, tasks);
  }

  @Override
  public <T> T invokeAny(Collection<? extends Callable<T>> tasks, long timeout, TimeUnit unit)
      throws InterruptedException, ExecutionException, TimeoutException {
    return Race.run(this, 0, tasks, unit.toNanos(timeout));
  }

  @Override
  protected <T> RunnableFuture<T> newTaskFor(Callable<T> task) {
    return new PriorityTask<>(this, 0, task);
  }

  /** Configures a {@link PriorityExecutor}. */
  public static final class Builder {
    private static final int UNSET = -1;

    private int core = UNSET;
    private int maximum = UNSET;
    private int capacity = Settings.UNBOUNDED;
    private Duration keepAlive = Duration.ofMinutes(1);
    private long nanosPerLevel;
    private LongSupplier clock = System::nanoTime;
    private @Nullable ThreadFactory threads;
    private RejectedExecutionHandler policy = new ThreadPoolExecutor.AbortPolicy();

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
      capacity = Checks.between("queueCapacity", tasks, 1, Settings.UNBOUNDED);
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

    /** For tests of ageing. */
    Builder clock(LongSupplier nanoTime) {
      clock = nanoTime;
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
     * urgent task.
     *
     * <p>A task that the policy hands back to the pool or its queue keeps its priority, whenever
     * and on whichever thread that happens. It is known by its identity.
     */
    public Builder rejectionPolicy(RejectedExecutionHandler handler) {
      policy = requireNonNull(handler, "rejectionPolicy is null");
      return this;
    }

    /**
     * Returns a new executor.
     *
     * @throws IllegalArgumentException if the maximum size is below the core size
     */
    public PriorityExecutor build() {
      int processors = Runtime.getRuntime().availableProcessors();
      int coreSize =
          core != UNSET ? core : maximum == UNSET ? processors : Math.min(processors, maximum);
      int maximumSize = maximum == UNSET ? Math.max(coreSize, 1) : maximum;
      Checks.between("maximumPoolSize", maximumSize, coreSize, Integer.MAX_VALUE);
      ThreadFactory factory = threads == null ? Executors.defaultThreadFactory() : threads;
      WorkQueue queue = new WorkQueue(new Priorities(nanosPerLevel, new Clock(clock)), capacity);
      PriorityExecutor executor =
          new PriorityExecutor(coreSize, maximumSize, keepAlive, queue, factory);
      executor.setRejectedExecutionHandler(policy);
      return executor;
    }
  }
}
