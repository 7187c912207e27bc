package io.concurrentpq.blocking.internal.executor;

import io.concurrentpq.blocking.PriorityFuture;
import io.concurrentpq.internal.StackCheck;
import java.util.concurrent.Callable;
import java.util.concurrent.FutureTask;
import org.jspecify.annotations.Nullable;

/** A submitted task. It knows its priority, and its node in the queue. */
public class PriorityTask<T> extends FutureTask<T> implements PriorityFuture<T> {
  final ExecutorQueue queue;
  final TaskNode node = new TaskNode(this);
  volatile long priority;

  PriorityTask(ExecutorQueue queue, long priority, Callable<T> task) {
    super(queue.wrapping.around(task));
    this.queue = queue;
    this.priority = priority;
  }

  PriorityTask(ExecutorQueue queue, long priority, Runnable task, @Nullable T result) {
    super(queue.wrapping.around(task), result);
    this.queue = queue;
    this.priority = priority;
  }

  @Override
  public final boolean reprioritize(long newPriority) {
    StackCheck.ensureRoom();
    priority = newPriority;
    return !isDone() && queue.tasks.move(node, newPriority);
  }

  @Override
  public final boolean cancel(boolean mayInterruptIfRunning) {
    StackCheck.ensureRoomForNestedCall();
    boolean cancelled = super.cancel(mayInterruptIfRunning);
    if (cancelled && queue.tasks.remove(node)) {
      queue.afterRemoval();
    }
    return cancelled;
  }

  /** Fails this future, which has been evicted. Returns false if its holder cancelled it first. */
  final boolean failAsEvicted() {
    try {
      setException(Evictions.newException());
      return !isCancelled();
    } catch (OutOfMemoryError e) {
      // The future must still end, and the task that took its place has been accepted.
      return super.cancel(false);
    }
  }
}
