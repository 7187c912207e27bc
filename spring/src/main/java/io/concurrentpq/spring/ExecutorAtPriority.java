package io.concurrentpq.spring;

import io.concurrentpq.blocking.PriorityExecutor;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Future;
import java.util.concurrent.RejectedExecutionException;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.springframework.core.task.TaskRejectedException;
import org.springframework.scheduling.SchedulingTaskExecutor;

/**
 * Submits tasks to a pool at one priority. It must have no method named {@code close} or {@code
 * shutdown}, which Spring would call when it destroys the view's bean.
 */
final class ExecutorAtPriority implements SchedulingTaskExecutor {

  /** The pool is looked up for each task, since it is created and replaced by initialization. */
  private final Supplier<ExecutorService> pool;

  private final long priority;

  ExecutorAtPriority(Supplier<ExecutorService> pool, long priority) {
    this.pool = pool;
    this.priority = priority;
  }

  @Override
  public void execute(Runnable task) {
    ExecutorService target = target();
    try {
      target.execute(task);
    } catch (RejectedExecutionException e) {
      throw new TaskRejectedException(target, task, e);
    }
  }

  @Override
  public Future<?> submit(Runnable task) {
    ExecutorService target = target();
    try {
      return target.submit(task);
    } catch (RejectedExecutionException e) {
      throw new TaskRejectedException(target, task, e);
    }
  }

  @Override
  public <T extends @Nullable Object> Future<T> submit(Callable<T> task) {
    ExecutorService target = target();
    try {
      return target.submit(task);
    } catch (RejectedExecutionException e) {
      throw new TaskRejectedException(target, task, e);
    }
  }

  @Override
  public String toString() {
    return "PriorityTaskExecutor at priority " + priority;
  }

  private ExecutorService target() {
    ExecutorService current = pool.get();
    // Any other pool has no queue, so it has nothing to order.
    return current instanceof PriorityExecutor ranked ? ranked.atPriority(priority) : current;
  }
}
