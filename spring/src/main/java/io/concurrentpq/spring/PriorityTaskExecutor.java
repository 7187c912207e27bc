package io.concurrentpq.spring;

import static java.util.Objects.requireNonNull;
import static java.util.concurrent.TimeUnit.SECONDS;

import io.concurrentpq.blocking.PriorityExecutor;
import java.time.Duration;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.RejectedExecutionHandler;
import java.util.concurrent.ThreadFactory;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.locks.Lock;
import java.util.concurrent.locks.ReentrantLock;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.springframework.core.task.AsyncTaskExecutor;
import org.springframework.core.task.TaskDecorator;
import org.springframework.scheduling.concurrent.ThreadPoolTaskExecutor;

/**
 * A {@link ThreadPoolTaskExecutor} that starts queued tasks in order of priority. The smallest
 * priority starts first, and tasks of equal priority start in the order of their submission. Tasks
 * submitted directly to this executor have priority 0. For any other priority, use the view that
 * {@link #atPriority} returns.
 *
 * <pre>
 * &#64;Bean
 * PriorityTaskExecutor taskExecutor() {
 *   PriorityTaskExecutor executor = new PriorityTaskExecutor();
 *   executor.setCorePoolSize(8);
 *   return executor;
 * }
 *
 * &#64;Bean
 * AsyncTaskExecutor urgent(PriorityTaskExecutor taskExecutor) {
 *   return taskExecutor.atPriority(-1); // for &#64;Async("urgent")
 * }
 * </pre>
 *
 * <p>Name the executor's bean {@code taskExecutor}, because a plain {@code @Async} uses the bean of
 * that name when there are several executors.
 *
 * <p>Priorities affect only the tasks that wait in the queue, and never interrupt a running task.
 * The underlying pool is a {@link PriorityExecutor}. If the queue capacity is zero or negative, no
 * task ever waits, so priorities have no effect and Spring's standard pool is used instead.
 *
 * <p>The properties, lifecycle and shutdown behaviour are inherited from the superclass. As with
 * the superclass, configure the executor before it is initialized. After that, any thread may
 * submit tasks, with the memory consistency effects of {@link ExecutorService}.
 *
 * <h2>Special cases</h2>
 *
 * <ul>
 *   <li>{@link ThreadPoolExecutor.DiscardOldestPolicy} drops the head of the queue, which here is
 *       the most urgent task.
 *   <li>Cancelling the future of a queued task removes the task from the queue immediately, unless
 *       a {@link TaskDecorator} has wrapped it. This does not apply to the {@code
 *       CompletableFuture} of an {@code @Async} method, which the pool never sees.
 *   <li>Between {@code stop} and {@code start}, each idle thread takes one task and holds it, as in
 *       the superclass. Those tasks start first, whatever their priority.
 * </ul>
 */
public class PriorityTaskExecutor extends ThreadPoolTaskExecutor {
  /*
   * The superclass keeps its pool in a private field that only its own initializeExecutor sets. So
   * each method that reads that field is overridden to use our pool, and each property that has no
   * getter is kept here too.
   */

  /** Relates the futures of submitted tasks to their decorated forms. */
  private final DecoratedFutures decoratedFutures = new DecoratedFutures();

  /** Keeps a property and the pool in step when several threads set it. */
  private final Lock resizing = new ReentrantLock();

  /** Null before initialization, and when Spring's own pool is used. */
  private volatile @Nullable PriorityExecutor pool;

  /** The task decorator, or null if there is none. */
  private volatile @Nullable TaskDecorator decorator;

  /** The waiting time that is worth one level of priority, or null if tasks do not age. */
  private @Nullable Duration ageing;

  /** Whether idle core threads time out. */
  private boolean allowCoreThreadTimeOut;

  /** Whether the core threads are started on initialization. */
  private boolean prestartAllCoreThreads;

  /** Creates an executor with Spring's defaults: one core thread, and an unbounded queue. */
  public PriorityTaskExecutor() {}

  /**
   * Returns a view that submits every task to this executor with the given priority. Declare the
   * view as a bean, and use that bean's name in {@code @Async}.
   *
   * <p>The view may be created before this executor is initialized. It has no lifecycle of its own,
   * so destroying its bean leaves the pool running. Its tasks pass through the {@link
   * TaskDecorator}, but not through a subclass's overrides of {@code execute} or {@code submit}.
   *
   * @param priority the priority of the view's tasks, where smaller values start first
   * @return a thread-safe view of this executor
   */
  public AsyncTaskExecutor atPriority(long priority) {
    return new ExecutorAtPriority(this::getThreadPoolExecutor, priority);
  }

  /**
   * Makes queued tasks more urgent the longer they wait, so that a stream of urgent tasks cannot
   * starve the others. Each {@code perLevel} that a task waits counts as one level of priority. By
   * default, tasks do not age. Call this method before the executor is initialized.
   *
   * @param perLevel the waiting time that is equivalent to one level of priority
   * @throws IllegalArgumentException if {@code perLevel} is zero or negative
   * @throws IllegalStateException if the underlying {@code PriorityExecutor} has been created and
   *     has not been shut down
   * @throws NullPointerException if {@code perLevel} is null
   * @see PriorityExecutor.Builder#ageing
   */
  public void setAgeing(Duration perLevel) {
    if (requireNonNull(perLevel, "perLevel is null").isNegative() || perLevel.isZero()) {
      throw new IllegalArgumentException("perLevel must be positive, but is " + perLevel);
    }
    PriorityExecutor current = pool;
    if (current != null && !current.isShutdown()) {
      throw new IllegalStateException(
          "the executor is already initialized: call setAgeing before initialize");
    }
    ageing = perLevel;
  }

  @Override
  public void setCorePoolSize(int corePoolSize) {
    resize(live -> live.setCorePoolSize(corePoolSize), () -> super.setCorePoolSize(corePoolSize));
  }

  @Override
  public void setMaxPoolSize(int maxPoolSize) {
    resize(live -> live.setMaximumPoolSize(maxPoolSize), () -> super.setMaxPoolSize(maxPoolSize));
  }

  @Override
  public void setKeepAliveSeconds(int keepAliveSeconds) {
    resize(
        live -> live.setKeepAliveTime(keepAliveSeconds, SECONDS),
        () -> super.setKeepAliveSeconds(keepAliveSeconds));
  }

  @Override
  public void setAllowCoreThreadTimeOut(boolean allowCoreThreadTimeOut) {
    super.setAllowCoreThreadTimeOut(allowCoreThreadTimeOut);
    this.allowCoreThreadTimeOut = allowCoreThreadTimeOut;
  }

  @Override
  public void setPrestartAllCoreThreads(boolean prestartAllCoreThreads) {
    super.setPrestartAllCoreThreads(prestartAllCoreThreads);
    this.prestartAllCoreThreads = prestartAllCoreThreads;
  }

  @Override
  public void setTaskDecorator(TaskDecorator taskDecorator) {
    super.setTaskDecorator(taskDecorator);
    decorator = taskDecorator;
  }

  @Override
  public ThreadPoolExecutor getThreadPoolExecutor() {
    PriorityExecutor current = pool;
    return current == null ? super.getThreadPoolExecutor() : current;
  }

  @Override
  public int getPoolSize() {
    PriorityExecutor current = pool;
    return current == null ? super.getPoolSize() : current.getPoolSize();
  }

  @Override
  public int getQueueSize() {
    PriorityExecutor current = pool;
    return current == null ? super.getQueueSize() : current.queuedTasks();
  }

  @Override
  public int getActiveCount() {
    PriorityExecutor current = pool;
    return current == null ? super.getActiveCount() : current.getActiveCount();
  }

  @Override
  protected ExecutorService initializeExecutor(
      ThreadFactory threadFactory, RejectedExecutionHandler rejectedExecutionHandler) {
    if (getQueueCapacity() <= 0) {
      pool = null;
      return super.initializeExecutor(threadFactory, rejectedExecutionHandler);
    }
    PriorityExecutor.Builder builder =
        PriorityExecutor.builder()
            .corePoolSize(getCorePoolSize())
            .maximumPoolSize(getMaxPoolSize())
            .keepAlive(Duration.ofSeconds(getKeepAliveSeconds()))
            .queueCapacity(getQueueCapacity())
            .threadFactory(threadFactory)
            .rejectionPolicy(rejectedExecutionHandler);
    if (ageing != null) {
      builder.ageing(ageing);
    }
    PriorityExecutor created = new Pool(builder);
    created.allowCoreThreadTimeOut(allowCoreThreadTimeOut);
    if (prestartAllCoreThreads) {
      created.prestartAllCoreThreads();
    }
    pool = created;
    return created;
  }

  /**
   * Creates the queue for Spring's standard pool, which is used only if the capacity is zero or
   * negative. This method is final because a {@link PriorityExecutor} has its own queue and would
   * ignore an override.
   *
   * @param queueCapacity the configured queue capacity
   * @return the queue that the superclass creates
   */
  @Override
  protected final BlockingQueue<Runnable> createQueue(int queueCapacity) {
    return super.createQueue(queueCapacity);
  }

  @Override
  protected void cancelRemainingTask(Runnable task) {
    super.cancelRemainingTask(task);
    decoratedFutures.cancelFutureOf(task);
  }

  /** Changes the pool first, so that a value that it rejects is not kept as the property. */
  private void resize(Consumer<ThreadPoolExecutor> changePool, Runnable setProperty) {
    resizing.lock();
    try {
      PriorityExecutor current = pool;
      if (current != null) {
        changePool.accept(current);
      }
      setProperty.run();
    } finally {
      resizing.unlock();
    }
  }

  /** Applies the decorator, and calls the hooks by which Spring stops and starts an executor. */
  private final class Pool extends PriorityExecutor {
    Pool(Builder builder) {
      super(builder);
    }

    // The builder's wrapping would not do: a rejection policy must get the decorated task, or
    // CallerRunsPolicy would run it without its decoration.
    @Override
    public void execute(long priority, Runnable task) {
      TaskDecorator current = decorator;
      super.execute(priority, current == null ? task : decoratedFutures.decorate(task, current));
    }

    @Override
    protected void beforeExecute(Thread thread, Runnable task) {
      PriorityTaskExecutor.this.beforeExecute(thread, task);
    }

    @Override
    protected void afterExecute(Runnable task, @Nullable Throwable thrown) {
      PriorityTaskExecutor.this.afterExecute(task, thrown);
    }
  }
}
