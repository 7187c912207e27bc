package io.concurrentpq.blocking.internal.executor;

import io.concurrentpq.blocking.PriorityFuture;
import java.util.concurrent.Callable;
import java.util.concurrent.FutureTask;
import org.jspecify.annotations.Nullable;

/** A submitted task. It knows its priority, and its place in the queue. */
public class PriorityTask<T> extends FutureTask<T> implements PriorityFuture<T> {
  final ExecutorQueue queue;
  final ReadyTasks.Place place = new ReadyTasks.Place();
  volatile long priority;

  public PriorityTask(ExecutorQueue queue, long priority, Callable<T> task) {
    super(queue.wrapping.around(task));
    this.queue = queue;
    this.priority = priority;
  }

  public PriorityTask(ExecutorQueue queue, long priority, Runnable task, @Nullable T result) {
    super(queue.wrapping.around(task), result);
    this.queue = queue;
    this.priority = priority;
  }

  @Override
  public final boolean reprioritize(long newPriority) {
    priority = newPriority;
    return !isDone() && queue.tasks.move(place, newPriority);
  }

  @Override
  public final boolean cancel(boolean mayInterruptIfRunning) {
    boolean cancelled = super.cancel(mayInterruptIfRunning);
    if (cancelled && queue.tasks.remove(place)) {
      queue.afterRemoval();
    }
    return cancelled;
  }
}
