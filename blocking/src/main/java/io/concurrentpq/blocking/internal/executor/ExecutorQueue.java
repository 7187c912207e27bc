package io.concurrentpq.blocking.internal.executor;

import static java.util.Objects.requireNonNull;

import io.concurrentpq.blocking.internal.pool.PoolQueue;
import io.concurrentpq.blocking.internal.pool.Rejection;
import io.concurrentpq.blocking.internal.pool.Wrapped;
import io.concurrentpq.blocking.internal.pool.Wrapping;
import java.util.List;
import java.util.concurrent.RejectedExecutionHandler;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/** An executor's queue as its users see it. A task that is handed back keeps its priority. */
public final class ExecutorQueue extends PoolQueue {
  final ReadyTasks tasks;
  final Wrapping wrapping;

  private final RejectedPriorities rejected = new RejectedPriorities();
  private final Runnable endIfDrained;

  ExecutorQueue(ReadyTasks tasks, Wrapping wrapping, Runnable endIfDrained) {
    this.tasks = tasks;
    this.wrapping = wrapping;
    this.endIfDrained = endIfDrained;
    Submission.load();
  }

  /** Returns the priority of a task that came without one, and ends its rejection if it had one. */
  public long claimPriority(Runnable task) {
    // A subclass may have wrapped what the policy retries.
    Rejection retried = Rejection.inProgress(this);
    Runnable known = retried != null && retried.hasPolled() ? retried.source() : task;
    return known instanceof PriorityTask<?> future ? future.priority : rejected.claim(known);
  }

  /** Starts a call of the JDK pool's {@code execute}. */
  public Submission open(long priority, Runnable task) {
    PriorityTask<?> future = ownFuture(task);
    if (future != null && future.priority != priority) {
      future.priority = priority;
    }
    Rejection retried = tasks.isOverfull() ? Rejection.inProgress(this) : null;
    boolean replacing = retried != null && retried.claimFreedPlace();
    return Submission.open(tasks, priority, entryFor(task), placeOf(task), replacing);
  }

  /** Calls the policy, and keeps the task's priority in case that hands it back. */
  public void reject(
      ThreadPoolExecutor pool, RejectedExecutionHandler policy, Runnable entry, long priority) {
    // That policy only runs it, so it gets what has to run.
    boolean runs = policy.getClass() == ThreadPoolExecutor.CallerRunsPolicy.class;
    Runnable task = runs ? entry : Wrapped.ownTask(entry);
    boolean remembered =
        mayRetry(policy)
            && ownFuture(task) == null
            && !pool.isShutdown()
            && (priority != 0 || rejected.priorityOf(task) != 0);
    if (remembered) {
      rejected.remember(task, priority);
    }
    try {
      Rejection.run(policy, pool, this, task, task);
    } catch (RuntimeException e) {
      if (remembered) {
        rejected.claim(task);
      }
      throw e;
    }
  }

  /** After a shutdown, no task can be retried. */
  public void forgetRejections() {
    rejected.clear();
  }

  @Override
  public boolean offer(Runnable task) {
    return settle(task, tasks.offer(priorityOf(task), entryFor(task), placeOf(task), false));
  }

  @Override
  public boolean offer(Runnable task, long timeout, TimeUnit unit) throws InterruptedException {
    long nanos = unit.toNanos(timeout);
    return settle(task, tasks.put(priorityOf(task), entryFor(task), placeOf(task), nanos));
  }

  @Override
  public int size() {
    return tasks.size();
  }

  @Override
  public int capacity() {
    return tasks.capacity();
  }

  @Override
  protected List<Runnable> entries() {
    return tasks.snapshot();
  }

  @Override
  protected @Nullable Runnable firstEntry() {
    return tasks.peek();
  }

  @Override
  protected @Nullable Removal removeFirst() {
    return tasks.removeFirst();
  }

  @Override
  protected @Nullable Runnable awaitFirst(long nanos) throws InterruptedException {
    return tasks.take(nanos);
  }

  @Override
  protected boolean removeSame(Runnable entry) {
    ReadyTasks.Place place = placeOf(entry);
    if (place != null) {
      return tasks.remove(place) || tasks.remove(entry, true);
    }
    boolean isEntry = wrapping == Wrapping.NONE || entry instanceof Wrapped;
    return tasks.remove(isEntry ? entry : Wrapped.keyFor(entry), isEntry);
  }

  @Override
  protected List<Runnable> removeEach(List<Runnable> entries) {
    return removeFrom(tasks, entries);
  }

  @Override
  protected void afterRemoval() {
    endIfDrained.run();
  }

  private long priorityOf(Runnable task) {
    requireNonNull(task, "task is null");
    return task instanceof PriorityTask<?> future ? future.priority : rejected.priorityOf(task);
  }

  private boolean settle(Runnable task, boolean queued) {
    if (queued) {
      rejected.claim(task);
    }
    return queued;
  }

  /** A future has wrapped its task already. */
  private Runnable entryFor(Runnable task) {
    return ownFuture(task) != null ? task : wrapping.entryFor(task);
  }

  private ReadyTasks.@Nullable Place placeOf(Runnable task) {
    PriorityTask<?> future = ownFuture(task);
    return future == null ? null : future.place;
  }

  private @Nullable PriorityTask<?> ownFuture(Runnable task) {
    return task instanceof PriorityTask<?> future && future.queue == this ? future : null;
  }

  private static boolean mayRetry(RejectedExecutionHandler policy) {
    Class<?> type = policy.getClass();
    return type != ThreadPoolExecutor.AbortPolicy.class
        && type != ThreadPoolExecutor.CallerRunsPolicy.class
        && type != ThreadPoolExecutor.DiscardPolicy.class;
  }
}
