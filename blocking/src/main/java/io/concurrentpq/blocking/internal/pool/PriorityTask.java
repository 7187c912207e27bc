package io.concurrentpq.blocking.internal.pool;

import static java.util.Objects.requireNonNull;

import io.concurrentpq.blocking.PriorityExecutor;
import io.concurrentpq.blocking.PriorityFuture;
import io.concurrentpq.blocking.Ticket;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.Callable;
import java.util.concurrent.FutureTask;
import org.jspecify.annotations.Nullable;

/** A submitted task. It knows its priority, and its place in the queue. */
public class PriorityTask<T> extends FutureTask<T> implements PriorityFuture<T> {
  private final PriorityExecutor pool;

  volatile long priority;
  public volatile @Nullable Ticket<Runnable> ticket;

  public PriorityTask(PriorityExecutor pool, long priority, Callable<T> callable) {
    super(requireNonNull(callable, "task is null"));
    this.pool = pool;
    this.priority = priority;
  }

  public final boolean isOf(BlockingQueue<Runnable> queue) {
    return pool.getQueue() == queue;
  }

  public final boolean leaveQueue() {
    Ticket<Runnable> own = ticket;
    return own != null && own.cancel();
  }

  @Override
  public final boolean reprioritize(long newPriority) {
    Ticket<Runnable> own = ticket;
    priority = newPriority;
    return own != null && !isDone() && own.replace(this);
  }

  @Override
  public final boolean cancel(boolean mayInterruptIfRunning) {
    boolean cancelled = super.cancel(mayInterruptIfRunning);
    if (cancelled && leaveQueue()) {
      Workers.endIfDrained(pool);
    }
    return cancelled;
  }
}
