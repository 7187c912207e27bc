package io.concurrentpq.spring;

import io.concurrentpq.blocking.PriorityScheduledExecutorService;
import io.concurrentpq.blocking.PriorityScheduler;
import java.util.concurrent.Callable;
import java.util.concurrent.RejectedExecutionHandler;
import java.util.concurrent.RunnableScheduledFuture;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.ThreadFactory;
import org.jspecify.annotations.Nullable;
import org.springframework.core.task.TaskDecorator;
import org.springframework.scheduling.TaskScheduler;
import org.springframework.scheduling.concurrent.ConcurrentTaskScheduler;
import org.springframework.scheduling.concurrent.ThreadPoolTaskScheduler;
import org.springframework.util.ErrorHandler;

/**
 * A {@link ThreadPoolTaskScheduler} that starts due tasks by priority: smallest first, and then by
 * the time at which they fell due. Its own methods use priority 0, and {@link #atPriority} returns
 * a view for any other.
 *
 * <pre>
 * &#64;Bean
 * PriorityTaskScheduler taskScheduler() {
 *   return new PriorityTaskScheduler();
 * }
 *
 * &#64;Bean
 * TaskScheduler heartbeats(PriorityTaskScheduler taskScheduler) {
 *   return taskScheduler.atPriority(-1); // for &#64;Scheduled(scheduler = "heartbeats")
 * }
 * </pre>
 *
 * <p>Its properties, life cycle and shutdown are those of its superclass. The pool behind it is a
 * {@link PriorityScheduler}.
 */
public class PriorityTaskScheduler extends ThreadPoolTaskScheduler {
  // The superclass has no getters for these.
  private volatile @Nullable TaskDecorator decorator;
  private volatile @Nullable ErrorHandler errorHandler;

  /** Creates a scheduler with Spring's defaults, which include a single thread. */
  public PriorityTaskScheduler() {}

  /**
   * Returns a view that schedules every task on this scheduler at one priority, with this
   * scheduler's clock, decorator and error handler. Make it a bean, and give that bean's name to
   * {@code @Scheduled}. The view can be made before this scheduler is initialized. It has no life
   * cycle of its own, so destroying its bean leaves the pool running.
   *
   * @param priority the rank of the view's tasks among due tasks, smallest first
   * @return the view
   */
  public TaskScheduler atPriority(long priority) {
    return new SchedulerAtPriority(this::getClock, () -> currentAt(priority), priority);
  }

  @Override
  public void setTaskDecorator(TaskDecorator taskDecorator) {
    super.setTaskDecorator(taskDecorator);
    decorator = taskDecorator;
  }

  @Override
  public void setErrorHandler(ErrorHandler errorHandler) {
    super.setErrorHandler(errorHandler);
    this.errorHandler = errorHandler;
  }

  /**
   * Creates the {@link PriorityScheduler}. As in the superclass, an override loses the decorator
   * and the effect of {@code stop}. The views work with any {@link
   * PriorityScheduledExecutorService}, so a test can return one that runs in manual time.
   */
  @Override
  protected ScheduledExecutorService createExecutor(
      int poolSize,
      ThreadFactory threadFactory,
      RejectedExecutionHandler rejectedExecutionHandler) {
    PriorityScheduler pool = new Pool(poolSize, threadFactory, rejectedExecutionHandler);
    // The superclass expects the JDK's default, and only ever turns this policy on.
    pool.setRemoveOnCancelPolicy(false);
    return pool;
  }

  /** Returns Spring's own adapter for triggers and errors, with the properties as they are now. */
  private TaskScheduler currentAt(long priority) {
    ScheduledExecutorService executor = getScheduledExecutor();
    if (!(executor instanceof PriorityScheduledExecutorService pool)) {
      throw new IllegalStateException(
          "createExecutor returned a "
              + executor.getClass().getName()
              + ", which has no priorities: return a PriorityScheduledExecutorService");
    }
    ConcurrentTaskScheduler adapter = new ConcurrentTaskScheduler(pool.atPriority(priority));
    adapter.setClock(getClock());
    ErrorHandler handler = errorHandler;
    if (handler != null) {
      adapter.setErrorHandler(handler);
    }
    return adapter;
  }

  /** Applies the decorator, and calls the hooks by which Spring stops and starts a scheduler. */
  private final class Pool extends PriorityScheduler {
    Pool(int threads, ThreadFactory factory, RejectedExecutionHandler policy) {
      super(threads, factory, policy);
    }

    @Override
    protected <T> RunnableScheduledFuture<T> decorateTask(
        Runnable runnable, RunnableScheduledFuture<T> task) {
      return decorate(task);
    }

    @Override
    protected <T> RunnableScheduledFuture<T> decorateTask(
        Callable<T> callable, RunnableScheduledFuture<T> task) {
      return decorate(task);
    }

    @Override
    protected void beforeExecute(Thread thread, Runnable task) {
      PriorityTaskScheduler.this.beforeExecute(thread, task);
    }

    @Override
    protected void afterExecute(Runnable task, @Nullable Throwable thrown) {
      PriorityTaskScheduler.this.afterExecute(task, thrown);
    }

    private <T> RunnableScheduledFuture<T> decorate(RunnableScheduledFuture<T> task) {
      TaskDecorator current = decorator;
      return current == null ? task : new DecoratedTimer<>(task, current.decorate(task));
    }
  }
}
