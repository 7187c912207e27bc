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

  /** Whether a pause kept the pool from starting a thread with this task. */
  private boolean owesThread;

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

  /** Returns true if the pool is paused, and wants a thread that would start with a new task. */
  public static boolean deniesThread(ExecutorQueue queue) {
    Submission current = queue.tasks.isPaused() ? inProgress(queue) : null;
    if (current == null || current.queued != null) {
      return false;
    }
    current.owesThread = true;
    return true;
  }

  /** Ends the caller's submission, which the JDK's pool has rejected, and calls the policy. */
  public static void reject(
      ThreadPoolExecutor pool, RejectedExecutionHandler policy, Runnable entry) {
    Submission current = requireNonNull(CURRENT.get());
    current.close();
    current.queue.reject(pool, policy, entry, current.priority);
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
    if (!queue.tasks.offer(priority, entry, node, replacing)) {
      return false;
    }
    queued = entry;
    if (owesThread) {
      queue.pool.startCoreThread();
    }
    return true;
  }

  boolean hasQueued(@Nullable Object entry) {
    return entry != null && entry == queued;
  }
}
