package io.concurrentpq.blocking.internal.pool;

import java.util.concurrent.RejectedExecutionHandler;
import java.util.concurrent.ThreadPoolExecutor;
import org.jspecify.annotations.Nullable;

/**
 * A call of a rejection policy on this thread. A policy that polls the queue and tries again, as
 * {@code DiscardOldestPolicy} does, takes for granted that polling makes room. Here it may not: the
 * queue may be above a lowered bound, or hold only timers that are not due.
 */
public final class Rejection {
  private static final ThreadLocal<@Nullable Rejection> CURRENT = new ThreadLocal<>();

  private final RejectedExecutionHandler policy;
  private final PoolQueue queue;
  private final Runnable task;
  private final Runnable source;
  private boolean displacedOne;
  private boolean polledInVain;

  private Rejection(
      RejectedExecutionHandler policy, PoolQueue queue, Runnable task, Runnable source) {
    this.policy = policy;
    this.queue = queue;
    this.task = task;
    this.source = source;
  }

  /**
   * Initialises this class now. If that first happened on a full heap, the class would stay
   * unusable.
   */
  static void load() {}

  /**
   * Calls the policy.
   *
   * @param source the pool's own object behind the task, which a decorator may hide
   */
  public static void run(
      RejectedExecutionHandler policy,
      ThreadPoolExecutor pool,
      PoolQueue queue,
      Runnable task,
      Runnable source) {
    Rejection outer = CURRENT.get();
    CURRENT.set(new Rejection(policy, queue, task, source));
    try {
      policy.rejectedExecution(task, pool);
    } finally {
      CURRENT.set(outer);
    }
  }

  /** Returns the rejection of this very task, if its policy is the caller. */
  public static @Nullable Rejection of(PoolQueue queue, Runnable task) {
    Rejection current = inProgress(queue);
    return current != null && current.task == task ? current : null;
  }

  /** Returns the innermost rejection by this queue's pool, if its policy is the caller. */
  public static @Nullable Rejection inProgress(PoolQueue queue) {
    Rejection current = CURRENT.get();
    return current != null && current.queue == queue ? current : null;
  }

  void polled(boolean found) {
    displacedOne |= found;
    polledInVain = !found;
  }

  public Runnable source() {
    return source;
  }

  /**
   * Returns whether the policy has dropped a task to make room since the last call of this method.
   */
  public boolean claimFreedRoom() {
    boolean freed = displacedOne;
    displacedOne = false;
    return freed;
  }

  /** Returns whether the policy has polled, so that what it executes next is its retry. */
  public boolean hasPolled() {
    return displacedOne || polledInVain;
  }

  /** Returns whether the policy has tried to make room, and found nothing to drop. */
  public boolean hasPolledInVain() {
    return polledInVain;
  }

  /** Returns whether the policy is known to throw away what it polls. */
  public boolean discardsWhatItPolls() {
    return policy instanceof ThreadPoolExecutor.DiscardOldestPolicy;
  }
}
