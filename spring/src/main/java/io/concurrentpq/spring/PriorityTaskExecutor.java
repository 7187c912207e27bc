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
 * A {@link ThreadPoolTaskExecutor} that starts waiting tasks by priority: smallest first, and in
 * order of submission among equals. Its own methods use priority 0, and {@link #atPriority} returns
 * a view for any other.
 *
 * <pre>
 * &#64;Bean
 * PriorityTaskExecutor taskExecutor() {
 *   return new PriorityTaskExecutor();
 * }
 *
 * &#64;Bean
 * AsyncTaskExecutor urgent(PriorityTaskExecutor taskExecutor) {
 *   return taskExecutor.atPriority(-1); // for &#64;Async("urgent")
 * }
 * </pre>
 *
 * <p>Its properties, life cycle and shutdown are those of its superclass. The pool behind it is a
 * {@link PriorityExecutor}, unless the queue capacity is zero or less. No task waits then, so there
 * is nothing to order, and Spring's own pool is used.
 */
public class PriorityTaskExecutor extends ThreadPoolTaskExecutor {
  /*
   * The superclass keeps its pool in a private field that only its own initializeExecutor sets. So
   * each method that reads that field is overridden to use our pool, and each property that has no
   * getter is kept here too.
   */

  private final DecoratedFutures decoratedFutures = new DecoratedFutures();

  /** Keeps a property and the pool in step when several threads set it. */
  private final Lock resizing = new ReentrantLock();

  /** Null before initialization, and when Spring's own pool is used. */
  private volatile @Nullable PriorityExecutor pool;

  private volatile @Nullable TaskDecorator decorator;
  private @Nullable Duration ageing;
  private boolean allowCoreThreadTimeOut;
  private boolean prestartAllCoreThreads;

  /** Creates an executor with Spring's defaults: one core thread, and an unbounded queue. */
  public PriorityTaskExecutor() {}

  /**
   * Returns a view that runs every task on this executor at one priority. Make it a bean, and give
   * that bean's name to {@code @Async}. The view can be made before this executor is initialized.
   * It has no life cycle of its own, so destroying its bean leaves the pool running.
   *
   * @param priority the rank of the view's tasks among waiting tasks, smallest first
   * @return the view
   */
  public AsyncTaskExecutor atPriority(long priority) {
    return new ExecutorAtPriority(this::getThreadPoolExecutor, priority);
  }

  /**
   * Makes waiting this long worth one level of priority, so that no task starves. By default tasks
   * do not age.
   *
   * @param perLevel the waiting time that is worth one level
   * @throws IllegalArgumentException if the time is zero or negative
   * @throws IllegalStateException if the pool has been created and has not been shut down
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

  /** Final, because the pool has its own queue and would ignore an override. */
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
