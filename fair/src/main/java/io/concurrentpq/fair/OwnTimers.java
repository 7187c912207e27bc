package io.concurrentpq.fair;

import static java.util.concurrent.TimeUnit.NANOSECONDS;

import io.concurrentpq.blocking.PriorityScheduler;
import io.concurrentpq.internal.Backoff;
import java.util.concurrent.ThreadFactory;

/** The default timers: one thread, which starts when first needed and ends when idle. */
final class OwnTimers {

  private OwnTimers() {}

  static PriorityScheduler create(ThreadFactory threads, long keepAliveNanos) {
    PriorityScheduler timers = new PriorityScheduler(1);
    timers.setThreadFactory(worker -> threads.newThread(() -> work(worker, timers)));
    timers.setKeepAliveTime(keepAliveNanos, NANOSECONDS);
    timers.allowCoreThreadTimeOut(true);
    timers.setExecuteExistingDelayedTasksAfterShutdownPolicy(false);
    return timers;
  }

  /** A pool's thread can die of a full heap, and so can the pool's one attempt to replace it. */
  private static void work(Runnable worker, PriorityScheduler timers) {
    try {
      worker.run();
    } catch (OutOfMemoryError e) {
      int attempt = 0;
      while (!ensureThread(timers)) {
        attempt = Backoff.pause(attempt);
      }
    }
  }

  private static boolean ensureThread(PriorityScheduler timers) {
    try {
      timers.prestartCoreThread();
      return true;
    } catch (OutOfMemoryError e) {
      return false;
    }
  }
}
