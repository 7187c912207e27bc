package io.concurrentpq.blocking.internal.executor;

import io.concurrentpq.blocking.internal.pool.PoolView;
import java.util.concurrent.Callable;
import java.util.concurrent.Executor;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Future;
import java.util.concurrent.RunnableFuture;
import java.util.function.Consumer;

/** A view of an executor that gives every task the same priority. */
public final class ExecutorView extends PoolView {
  private final ExecutorQueue queue;
  private final long priority;
  private final Executor atPriority;

  public ExecutorView(
      ExecutorService pool, ExecutorQueue queue, long priority, Executor atPriority) {
    super(pool);
    this.queue = queue;
    this.priority = priority;
    this.atPriority = atPriority;
  }

  @Override
  public void execute(Runnable task) {
    atPriority.execute(task);
  }

  @Override
  protected <T> RunnableFuture<T> newTaskFor(Callable<T> task) {
    return queue.newTask(priority, task);
  }

  @Override
  protected <T> RunnableFuture<T> newTaskFor(Runnable task, T result) {
    return queue.newTask(priority, task, result);
  }

  @Override
  protected <T> Future<T> enterRace(Callable<T> task, Consumer<Future<T>> whenDone) {
    PriorityTask<T> future =
        new PriorityTask<>(queue, priority, task) {
          @Override
          protected void done() {
            whenDone.accept(this);
          }
        };
    execute(future);
    return future;
  }
}
