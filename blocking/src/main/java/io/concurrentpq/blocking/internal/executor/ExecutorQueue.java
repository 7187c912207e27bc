package io.concurrentpq.blocking.internal.executor;

import static java.util.Objects.requireNonNull;

import io.concurrentpq.blocking.internal.pool.PoolQueue;
import io.concurrentpq.blocking.internal.pool.Rejection;
import io.concurrentpq.blocking.internal.pool.Wrapped;
import io.concurrentpq.internal.StackCheck;
import io.concurrentpq.internal.Wrapping;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.Future;
import java.util.concurrent.RejectedExecutionHandler;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * The queue that an executor's {@code getQueue()} returns. A rejected task that is put into it
 * keeps its priority.
 */
public final class ExecutorQueue extends PoolQueue {
  final ReadyTasks tasks;
  final Wrapping wrapping;

  private final RejectedPriorities rejected = new RejectedPriorities();
  final ExecutorState pool;
  private final @Nullable Evictions evictions;

  ExecutorQueue(
      ReadyTasks tasks,
      Wrapping wrapping,
      @Nullable Consumer<? super Runnable> evictionListener,
      ExecutorState pool) {
    super(pool);
    this.tasks = tasks;
    this.wrapping = wrapping;
    evictions = evictionListener == null ? null : new Evictions(evictionListener);
    this.pool = pool;
    Submission.load();
  }

  public <T> PriorityTask<T> newTask(long priority, Callable<T> task) {
    // The first future in a JVM initialises classes, which an overflow would break for good.
    StackCheck.ensureRoom();
    return new PriorityTask<>(this, priority, task);
  }

  public <T> PriorityTask<T> newTask(long priority, Runnable task, @Nullable T result) {
    StackCheck.ensureRoom();
    return new PriorityTask<>(this, priority, task, result);
  }

  /**
   * Returns the priority for a task that was submitted without one. That is 0, unless the task is
   * one of our futures or is being resubmitted after a rejection.
   */
  public long claimPriority(Runnable task) {
    // When a policy retries a task, a subclass may have wrapped it, so the original is looked up.
    Rejection retried = Rejection.inProgress(this);
    Runnable known = retried != null && retried.hasPolled() ? retried.source() : task;
    if (known instanceof PriorityTask<?> future) {
      return future.priority;
    } else if (rejected.isEmpty()) {
      return 0;
    }
    StackCheck.ensureRoomForNestedCall();
    return rejected.claim(known);
  }

  /** Starts a call of the JDK pool's {@code execute}. */
  public Submission open(long priority, Runnable task) {
    PriorityTask<?> future = ownFuture(task);
    if (future != null && future.priority != priority) {
      future.priority = priority;
    }
    Rejection retried = tasks.isOverfull() ? Rejection.inProgress(this) : null;
    boolean replacing = retried != null && retried.claimFreedRoom();
    return new Submission(this, priority, nodeFor(task), replacing);
  }

  /**
   * Calls the rejection policy, and remembers the task's priority in case the policy resubmits it.
   */
  void reject(
      ThreadPoolExecutor pool, RejectedExecutionHandler policy, Runnable entry, long priority) {
    // CallerRunsPolicy runs what it is given, so it gets the task with its wrapper.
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

  /** Returns whether a task that the pool could not take should displace another. */
  boolean mayEvictFor(long priority) {
    return evictions != null && !pool.isShutdown() && tasks.hasRoomOrLessUrgent(priority);
  }

  void reportEviction(ReadyTasks.Removed evicted) {
    Runnable task = Wrapped.ownTask(evicted.entry());
    TaskNode node = evicted.node();
    Object future = node == null ? task : node.future;
    requireNonNull(evictions)
        .report(task, future instanceof Future<?> known ? known : null, ownFuture(future));
  }

  /** After a shutdown, no task can be retried. */
  public void forgetRejections() {
    rejected.clear();
  }

  @Override
  protected boolean insert(Runnable task, long nanos) throws InterruptedException {
    long priority =
        task instanceof PriorityTask<?> future ? future.priority : rejected.priorityOf(task);
    boolean queued = tasks.put(priority, entryFor(task), nodeFor(task), nanos);
    if (queued) {
      rejected.claim(task);
    }
    return queued;
  }

  @Override
  protected int count() {
    return tasks.contents.size();
  }

  @Override
  public int capacity() {
    return tasks.capacity();
  }

  @Override
  protected List<Runnable> entries() {
    return tasks.contents.snapshot();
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
    TaskNode node = nodeOf(entry);
    if (node != null) {
      return tasks.remove(node) || tasks.contents.removeSame(entry);
    }
    boolean isEntry = wrapping == Wrapping.NONE || entry instanceof Wrapped;
    return isEntry
        ? tasks.contents.removeSame(entry)
        : tasks.contents.remove(Wrapped.keyFor(entry));
  }

  @Override
  protected List<Runnable> removeEach(List<Runnable> entries) {
    return tasks.contents.removeEach(entries);
  }

  /** Returns what is queued and run for a task. A future has wrapped its own task already. */
  public Runnable entryFor(Runnable task) {
    return ownFuture(task) != null ? task : Wrapped.entryFor(task, wrapping);
  }

  private @Nullable TaskNode nodeOf(Runnable task) {
    PriorityTask<?> future = ownFuture(task);
    return future == null ? null : future.node;
  }

  /** Any future that may be evicted needs a node, as an agent's wrapper would hide it. */
  private @Nullable TaskNode nodeFor(Runnable task) {
    TaskNode own = nodeOf(task);
    return own == null && evictions != null && task instanceof Future<?> other
        ? new TaskNode(other)
        : own;
  }

  private @Nullable PriorityTask<?> ownFuture(Object task) {
    return task instanceof PriorityTask<?> future && future.queue == this ? future : null;
  }

  private static boolean mayRetry(RejectedExecutionHandler policy) {
    Class<?> type = policy.getClass();
    return type != ThreadPoolExecutor.AbortPolicy.class
        && type != ThreadPoolExecutor.CallerRunsPolicy.class
        && type != ThreadPoolExecutor.DiscardPolicy.class;
  }
}
