package io.concurrentpq.fair.internal.dispatch;

import static io.concurrentpq.fair.internal.policy.FairQueue.NEVER;
import static java.util.concurrent.TimeUnit.NANOSECONDS;
import static java.util.concurrent.TimeUnit.SECONDS;

import io.concurrentpq.blocking.PriorityScheduler;
import io.concurrentpq.internal.Backoff;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.ThreadFactory;

/**
 * The threads that an executor may start for itself. Each starts when it is first needed, and ends
 * when it is idle.
 */
final class OwnThreads {
  private static final long KEEP_ALIVE_NANOS = SECONDS.toNanos(10);

  /**
   * The timer's thread cannot end while a timer is set. So none is set further ahead than this, and
   * the thread ends about as soon as a worker does once nothing needs it.
   */
  private static final long TIMER_HORIZON_NANOS = KEEP_ALIVE_NANOS / 2;

  /** Runs the tasks or, if the user's executor does that, hands them over to it. */
  final Workers workers;

  final ScheduledExecutorService timers;

  /** How far ahead a timer may be set. */
  final long timerHorizon;

  private final boolean ownsTimers;

  OwnThreads(Options options, int concurrency) {
    workers =
        options.executor() == null
            ? new Workers(factory(options, "fair-"), concurrency, KEEP_ALIVE_NANOS)
            : new Workers(factory(options, "fair-relay-"), 1, KEEP_ALIVE_NANOS);
    ownsTimers = options.timers() == null;
    timers =
        options.timers() == null ? newTimers(factory(options, "fair-timer-")) : options.timers();
    timerHorizon = ownsTimers ? TIMER_HORIZON_NANOS : NEVER;
  }

  void shutDown() {
    workers.shutDown();
    if (ownsTimers) {
      timers.shutdown();
    }
  }

  private static ThreadFactory factory(Options options, String prefix) {
    ThreadFactory given = options.threadFactory();
    if (given == null) {
      return new DefaultThreadFactory(prefix);
    }
    return job -> {
      Thread thread = given.newThread(job);
      if (thread == null) {
        throw new RejectedExecutionException("the thread factory returned null");
      }
      return thread;
    };
  }

  private static PriorityScheduler newTimers(ThreadFactory threads) {
    PriorityScheduler timers = new PriorityScheduler(1);
    timers.setThreadFactory(worker -> threads.newThread(() -> work(worker, timers)));
    timers.setKeepAliveTime(KEEP_ALIVE_NANOS - TIMER_HORIZON_NANOS, NANOSECONDS);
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
