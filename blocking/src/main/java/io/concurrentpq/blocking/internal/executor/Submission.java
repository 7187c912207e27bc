package io.concurrentpq.blocking.internal.executor;

import static java.util.Objects.requireNonNull;

import java.util.concurrent.RejectedExecutionHandler;
import java.util.concurrent.ThreadPoolExecutor;
import org.jspecify.annotations.Nullable;

/**
 * One call of the JDK pool's {@code execute}, which has no parameter for a priority. During that
 * call the submission is kept in a thread-local variable, where the pool's calls to its queue, its
 * thread factory and its rejection handler find it. Wrapping the task in an object with the
 * priority would not work: agents that wrap tasks would hide that object, and {@code beforeExecute}
 * and {@code afterExecute} would see it.
 *
 * <p>The JDK fixes the signatures of those three calls, so they record their outcomes in fields.
 */
public final class Submission {
  private static final ThreadLocal<@Nullable Submission> CURRENT = new ThreadLocal<>();

  private final @Nullable Submission outer = CURRENT.get();
  private final ExecutorQueue queue;
  private final long priority;
  private final @Nullable TaskNode node;
  private final boolean replacing;

  /** What the pool has queued: the entry, or an agent's wrapper around it. */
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

  /**
   * Initialises this class now. If that first happened on a full heap, the class would stay
   * unusable.
   */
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

  /**
   * Evicts another task for the current submission, or else rejects it. The JDK's pool calls this
   * when it could neither queue the task nor start a thread for it.
   */
  public static void reject(
      ThreadPoolExecutor pool, RejectedExecutionHandler policy, Runnable entry) {
    Submission current = requireNonNull(CURRENT.get());
    current.missedEviction = !current.evictOrReject(pool, policy, entry);
  }

  /** Finishes a call of the JDK pool's {@code execute}. Returns false if it must be repeated. */
  public boolean settle(ThreadPoolExecutor pool, RejectedExecutionHandler policy) {
    return turnedAway == null ? !missedEviction : evictOrReject(pool, policy, turnedAway);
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
      // Returning false would make the pool add a thread. Denying it that thread is not safe: the
      // pool counts a thread before it creates one, so a racing submission could rely on that
      // thread to run its task.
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

  /** Returns false if it did neither, because the queue changed before the eviction. */
  private boolean evictOrReject(
      ThreadPoolExecutor pool, RejectedExecutionHandler policy, Runnable entry) {
    pastCoreThreads = true;
    startOwedThread();
    if (!queue.mayEvictFor(priority)) {
      close();
      queue.reject(pool, policy, entry, priority);
      return true;
    }
    ReadyTasks.Removed evicted = queue.tasks.evictFor(priority, entry, node, queue.pool);
    if (evicted == null) {
      // If there is room now, the JDK's pool must queue the task, since it may need to start a
      // thread.
      return false;
    }
    close();
    queue.reportEviction(evicted);
    return true;
  }

  /**
   * Starts the core thread that a pause denied. The pool had already counted that thread, so a
   * racing submission may be relying on it.
   */
  private void startOwedThread() {
    if (owesThread) {
      queue.pool.startCoreThread();
    }
  }
}
