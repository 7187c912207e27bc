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
 * A {@link ThreadPoolTaskScheduler} that starts due tasks in order of priority. When more tasks are
 * due than there are free threads, the smallest priority starts first, and ties go to the task that
 * was due earliest. No task starts before it is due. Tasks scheduled directly on this scheduler
 * have priority 0. For any other priority, use the view that {@link #atPriority} returns.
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
 * <p>Name the scheduler's bean {@code taskScheduler}, because a plain {@code @Scheduled} uses the
 * bean of that name when there are several schedulers.
 *
 * <p>The underlying pool is a {@link PriorityScheduler}. The properties, lifecycle and shutdown
 * behaviour are inherited from the superclass. In particular, a cancelled task stays in the queue
 * until it is due, unless you call {@code setRemoveOnCancelPolicy(true)}.
 *
 * <p>As with the superclass, configure the scheduler before it is initialized. After that, any
 * thread may schedule tasks, with the memory consistency effects of {@link
 * ScheduledExecutorService}.
 */
public class PriorityTaskScheduler extends ThreadPoolTaskScheduler {
  /** The task decorator, which is kept here because the superclass has no getter for it. */
  private volatile @Nullable TaskDecorator decorator;

  /** The error handler, which is kept here because the superclass has no getter for it. */
  private volatile @Nullable ErrorHandler errorHandler;

  /** Creates a scheduler with Spring's defaults, which include a single thread. */
  public PriorityTaskScheduler() {}

  /**
   * Returns a view that schedules every task on this scheduler with the given priority. Declare the
   * view as a bean, and use that bean's name as the {@code scheduler} of {@code @Scheduled}. The
   * priority applies to every run of a periodic, cron or triggered task.
   *
   * <p>The view uses this scheduler's clock, task decorator and error handler, but its tasks do not
   * pass through a subclass's overrides of the {@code schedule} methods. It may be created before
   * this scheduler is initialized. It has no lifecycle of its own, so destroying its bean leaves
   * the pool running.
   *
   * @param priority the priority of the view's tasks, where smaller values start first
   * @return a thread-safe view of this scheduler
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
   * Creates the underlying {@link PriorityScheduler}.
   *
   * <p>An override may return any {@link PriorityScheduledExecutorService}, such as a {@code
   * ManualScheduler} in a test. If it returns another kind of executor, the views throw {@link
   * IllegalStateException} when they are used. As in the superclass, an executor that an override
   * creates does not apply the task decorator, and is not paused by {@code stop}.
   *
   * @param poolSize the number of threads
   * @param threadFactory the factory that creates the threads
   * @param rejectedExecutionHandler the handler for tasks that cannot be scheduled
   * @return the new executor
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
