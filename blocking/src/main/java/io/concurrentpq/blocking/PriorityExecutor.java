package io.concurrentpq.blocking;

import static java.util.Objects.requireNonNull;

import io.concurrentpq.internal.Checks;
import java.time.Duration;
import java.util.Collection;
import java.util.List;
import java.util.concurrent.AbstractExecutorService;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.RejectedExecutionHandler;
import java.util.concurrent.ThreadFactory;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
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
 * <p>It runs on a {@link ThreadPoolExecutor}, whose rules of growth, rejection and shutdown apply.
 * So a task that gets a new thread starts at once, whatever is waiting, and the pool grows past its
 * core size only when a bounded queue is full.
 */
public final class PriorityExecutor extends AbstractExecutorService {
  private final PriorityPool pool;

  private PriorityExecutor(PriorityPool pool) {
    this.pool = pool;
  }

  /** Returns an executor with a fixed number of threads and an unbounded queue. */
  public static PriorityExecutor create(int threads) {
    return builder().corePoolSize(Checks.between("threads", threads, 1, Integer.MAX_VALUE)).build();
  }

  /** Returns a builder with the default settings. */
  public static Builder builder() {
    return new Builder();
  }

  @Override
  public void execute(Runnable task) {
    pool.execute(0, task);
  }

  /** As {@link #execute(Runnable)}, with a priority. */
  public void execute(long priority, Runnable task) {
    pool.execute(priority, task);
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
    PriorityPool.Task<T> future = pool.newTask(priority, task);
    pool.execute(future);
    return future;
  }

  /**
   * Returns a view that runs each task at this priority, for {@link CompletableFuture} and the
   * like.
   */
  public Executor withPriority(long priority) {
    return task -> execute(priority, task);
  }

  /** Returns the number of tasks that are waiting to start. */
  public int queuedTasks() {
    return pool.getQueue().size();
  }

  @Override
  public void shutdown() {
    pool.shutdown();
  }

  /** Interrupts the running tasks, and returns the waiting ones, most urgent first. */
  @Override
  public List<Runnable> shutdownNow() {
    return pool.shutdownNow();
  }

  @Override
  public boolean isShutdown() {
    return pool.isShutdown();
  }

  @Override
  public boolean isTerminated() {
    return pool.isTerminated();
  }

  @Override
  public boolean awaitTermination(long timeout, TimeUnit unit) throws InterruptedException {
    return pool.awaitTermination(timeout, unit);
  }

  @Override
  public <T> List<Future<T>> invokeAll(Collection<? extends Callable<T>> tasks)
      throws InterruptedException {
    return pool.invokeAll(tasks);
  }

  @Override
  public <T> List<Future<T>> invokeAll(
      Collection<? extends Callable<T>> tasks, long timeout, TimeUnit unit)
      throws InterruptedException {
    return pool.invokeAll(tasks, timeout, unit);
  }

  @Override
  public String toString() {
    return pool.toString();
  }

  /** Configures a {@link PriorityExecutor}. */
  public static final class Builder {
    private static final int UNSET = -1;

    private int core = UNSET;
    private int maximum = UNSET;
    private int capacity = Settings.UNBOUNDED;
    private Duration keepAlive = Duration.ofMinutes(1);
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
      return new PriorityExecutor(
          PriorityPool.create(coreSize, maximumSize, keepAlive, capacity, factory, policy));
    }
  }
}
