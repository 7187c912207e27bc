package io.concurrentpq.blocking;

import static java.util.Objects.requireNonNull;
import static java.util.concurrent.TimeUnit.NANOSECONDS;

import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.FutureTask;
import java.util.concurrent.RejectedExecutionHandler;
import java.util.concurrent.RunnableFuture;
import java.util.concurrent.ThreadFactory;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.function.ToLongFunction;
import org.jspecify.annotations.Nullable;

/**
 * The JDK's pool over a keyed queue with FIFO ties, and the tasks that carry priorities into it.
 */
final class PriorityPool extends ThreadPoolExecutor {

  /** Something in the queue that knows its priority. Anything else has priority 0. */
  private sealed interface Prioritized extends Runnable permits Command, Task {
    long priority();
  }

  private record Command(long priority, Runnable original) implements Prioritized {
    @Override
    public void run() {
      original.run();
    }
  }

  private PriorityPool(
      int core,
      int maximum,
      Duration keepAlive,
      WorkQueue queue,
      ThreadFactory threads,
      RejectedExecutionHandler policy) {
    super(core, maximum, NANOSECONDS.convert(keepAlive), NANOSECONDS, queue, threads, policy);
  }

  static PriorityPool create(
      int core,
      int maximum,
      Duration keepAlive,
      int capacity,
      ThreadFactory threads,
      RejectedExecutionHandler policy) {
    Rejections rejections = new Rejections(policy);
    return new PriorityPool(
        core,
        maximum,
        keepAlive,
        new WorkQueue(rejections::priorityOf, capacity),
        threads,
        rejections);
  }

  void execute(long priority, Runnable command) {
    execute(new Command(priority, requireNonNull(command, "task is null")));
  }

  <T> Task<T> newTask(long priority, Callable<T> callable) {
    return new Task<>(this, priority, requireNonNull(callable, "task is null"));
  }

  @Override
  protected <T> RunnableFuture<T> newTaskFor(Callable<T> callable) {
    return newTask(0, callable);
  }

  @Override
  public List<Runnable> shutdownNow() {
    List<Runnable> waiting = super.shutdownNow();
    waiting.replaceAll(PriorityPool::unwrap);
    return waiting;
  }

  private static Runnable unwrap(Runnable task) {
    return task instanceof Command command ? command.original : task;
  }

  static final class Task<T> extends FutureTask<T> implements Prioritized, PriorityFuture<T> {
    private final PriorityPool pool;
    private volatile long priority;
    private volatile @Nullable Ticket<Runnable> ticket;

    private Task(PriorityPool pool, long priority, Callable<T> callable) {
      super(callable);
      this.pool = pool;
      this.priority = priority;
    }

    @Override
    public long priority() {
      return priority;
    }

    @Override
    public boolean reprioritize(long newPriority) {
      Ticket<Runnable> own = ticket;
      priority = newPriority;
      return own != null && !isDone() && own.replace(this);
    }

    @Override
    public boolean cancel(boolean mayInterruptIfRunning) {
      boolean cancelled = super.cancel(mayInterruptIfRunning);
      Ticket<Runnable> own = ticket;
      if (cancelled
          && own != null
          && own.cancel()
          && pool.isShutdown()
          && pool.getQueue().isEmpty()) {
        // A worker may be waiting for the task that we took. This makes the pool notice and end.
        pool.remove(this);
      }
      return cancelled;
    }
  }

  private static final class WorkQueue extends BlockingPQ<Runnable> {
    WorkQueue(ToLongFunction<Runnable> priorityOf, int capacity) {
      super(new Settings<>(null, priorityOf, capacity, true));
    }

    @Override
    @Nullable QueueTicket<Runnable> ticketFor(Runnable element) {
      if (!(element instanceof Task<?> task)) {
        return null;
      }
      QueueTicket<Runnable> ticket = newTicket();
      task.ticket = ticket;
      return ticket;
    }
  }

  /**
   * Shows the policy the caller's own task, and keeps its priority if the policy queues it again.
   */
  private static final class Rejections implements RejectedExecutionHandler {
    private final RejectedExecutionHandler policy;
    private final Map<Thread, Command> inProgress = new ConcurrentHashMap<>();

    Rejections(RejectedExecutionHandler policy) {
      this.policy = policy;
    }

    @Override
    public void rejectedExecution(Runnable task, ThreadPoolExecutor pool) {
      if (!(task instanceof Command command)) {
        policy.rejectedExecution(task, pool);
        return;
      }
      inProgress.put(Thread.currentThread(), command);
      try {
        policy.rejectedExecution(command.original, pool);
      } finally {
        inProgress.remove(Thread.currentThread());
      }
    }

    long priorityOf(Runnable task) {
      if (task instanceof Prioritized prioritized) {
        return prioritized.priority();
      }
      Command rejected = inProgress.isEmpty() ? null : inProgress.get(Thread.currentThread());
      return rejected != null && rejected.original == task ? rejected.priority : 0;
    }
  }
}
