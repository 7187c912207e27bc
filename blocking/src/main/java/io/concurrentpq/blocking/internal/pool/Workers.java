package io.concurrentpq.blocking.internal.pool;

import java.util.concurrent.Executor;
import java.util.concurrent.Future;
import java.util.concurrent.ThreadPoolExecutor;

/** What a pool that puts tasks in its queue itself needs from the JDK's, which hides it. */
public final class Workers {

  /** Our queues accept this and add nothing, so executing it only starts a pool's first thread. */
  public static final Runnable NUDGE = () -> {};

  private Workers() {}

  /**
   * Starts a thread for a task that was just queued, if the pool needs one. Returns false if a
   * shutdown has made that impossible, and the task has been taken out again.
   *
   * @param inherited the {@code execute} method of {@code ThreadPoolExecutor} itself
   */
  public static boolean serve(ThreadPoolExecutor pool, Executor inherited, Runnable task) {
    if (pool.prestartCoreThread() || pool.getCorePoolSize() > 0) {
      return true;
    }
    inherited.execute(NUDGE);
    return !(pool.isShutdown() && pool.getPoolSize() == 0 && pool.remove(task));
  }

  /** After a removal: a worker may be waiting for that task, and the pool must notice and end. */
  public static void endIfDrained(ThreadPoolExecutor pool) {
    if (pool.isShutdown() && pool.getQueue().isEmpty()) {
      pool.remove(NUDGE);
    }
  }

  /** In one pass, where the JDK's pool would search for each task again. */
  public static void purge(ThreadPoolExecutor pool) {
    pool.getQueue().removeIf(task -> task instanceof Future<?> future && future.isCancelled());
    endIfDrained(pool);
  }
}
