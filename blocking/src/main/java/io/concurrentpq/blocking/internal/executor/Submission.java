package io.concurrentpq.blocking.internal.executor;

import static java.util.Objects.requireNonNull;

import java.util.concurrent.RejectedExecutionHandler;
import java.util.concurrent.ThreadPoolExecutor;
import org.jspecify.annotations.Nullable;

/**
 * One call of the JDK pool's {@code execute}, which has no argument for a priority. The submission
 * is kept on the thread during that call, where the pool's calls to its queue, its thread factory
 * and its rejection handler find it. A task object that carried the priority would be hidden by the
 * agents that wrap tasks there, and would be shown to the hooks.
 *
 * <p>Those calls can return only what the JDK's signatures allow, so fields record their outcome.
 */
public final class Submission {
  private static final ThreadLocal<@Nullable Submission> CURRENT = new ThreadLocal<>();

  private final @Nullable Submission outer = CURRENT.get();
  private final ExecutorQueue queue;
  private final long priority;
  private final @Nullable TaskNode node;
  private final boolean replacing;

  /** What the pool has queued: the entry, or an agent's wrapper round it. */
  private @Nullable Runnable queued;

  /** An entry that found the queue full during a pause. The pool was told that it is queued. */
  private @Nullable Runnable turnedAway;

  /** Whether the pool is past its first step, in which it may start a core thread with the task. */
  private boolean pastCoreThreads;

  /** Whether a pause kept the pool from starting a core thread with this task. */
  private boolean owesThread;

  /** Whether the queue changed before the task could evict another. */
  private boolean missedEviction;

  Submission(ExecutorQueue queue, long priority, @Nullable TaskNode node, boolean replacing) {
    this.queue = queue;
    this.priority = priority;
    this.node = node;
    this.replacing = replacing;
    CURRENT.set(this);
  }

  /** Runs the initialiser now. It would fail for good if a call on a full heap were first. */
  static void load() {}

  static @Nullable Submission inProgress(ExecutorQueue queue) {
    Submission current = CURRENT.get();
    return current != null && current.queue == queue ? current : null;
  }

  /**
   * Returns true if the pool is paused, and wants a core thread that would start with a new task.
   */
  public static boolean deniesThread(ExecutorQueue queue) {
    Submission current = queue.tasks.isPaused() ? inProgress(queue) : null;
    if (current == null || current.pastCoreThreads) {
      return false;
    }
    current.owesThread = true;
    return true;
  }

  /** Deals with the caller's submission, which the JDK's pool could neither queue nor start. */
  public static void reject(
      ThreadPoolExecutor pool, RejectedExecutionHandler policy, Runnable entry) {
    requireNonNull(CURRENT.get()).evictOrReject(pool, policy, entry);
  }

  /** Finishes a call of the JDK pool's {@code execute}. Returns false if it must be repeated. */
  public boolean settle(ThreadPoolExecutor pool, RejectedExecutionHandler policy) {
    if (turnedAway != null) {
      evictOrReject(pool, policy, turnedAway);
    }
    return !missedEviction;
  }

  public void close() {
    CURRENT.set(outer);
  }

  /** Takes the task back if it is queued. Returns false if it has already been taken from there. */
  public boolean withdraw() {
    if (queued != null && queue.tasks.contents.removeSame(queued)) {
      queued = null;
      queue.afterRemoval();
    }
    return queued == null;
  }

  boolean offer(Runnable entry) {
    pastCoreThreads = true;
    if (queue.tasks.offer(priority, entry, node, replacing)) {
      queued = entry;
      startOwedThread();
      return true;
    } else if (queue.tasks.isPaused()) {
      // A refusal would make the pool grow. Denying it that thread would not do: the pool counts a
      // thread before it has one, so a racing submission could leave its task to that thread.
      turnedAway = entry;
      return true;
    }
    return false;
  }

  boolean hasTurnedAway(@Nullable Object entry) {
    return entry != null && entry == turnedAway;
  }

  boolean hasQueued(@Nullable Object entry) {
    return entry != null && entry == queued;
  }

  private void evictOrReject(
      ThreadPoolExecutor pool, RejectedExecutionHandler policy, Runnable entry) {
    pastCoreThreads = true;
    startOwedThread();
    if (!queue.mayEvictFor(priority)) {
      close();
      queue.reject(pool, policy, entry, priority);
      return;
    }
    ReadyTasks.Removed evicted = queue.tasks.evictFor(priority, entry, node, queue.pool);
    if (evicted == null) {
      // If room has come, the JDK's pool must be the one to queue the task, which may need a
      // thread.
      missedEviction = true;
    } else {
      close();
      queue.reportEviction(evicted);
    }
  }

  /** A racing submission may have left its task to the thread that was counted and then denied. */
  private void startOwedThread() {
    if (owesThread) {
      queue.pool.startCoreThread();
    }
  }
}
