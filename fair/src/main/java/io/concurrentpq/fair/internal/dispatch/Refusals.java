package io.concurrentpq.fair.internal.dispatch;

import static io.concurrentpq.fair.internal.policy.FairQueue.NEVER;
import static java.util.concurrent.TimeUnit.MICROSECONDS;
import static java.util.concurrent.TimeUnit.MILLISECONDS;
import static java.util.concurrent.TimeUnit.SECONDS;

import java.util.concurrent.Executor;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.RejectedExecutionException;

/**
 * Decides whether to offer a task again that the executor has refused, and when. Its fields are
 * updated without a lock, as a race can only shift a retry.
 */
final class Refusals {
  /** How long an executor that has none of our tasks may refuse before the tasks fail. */
  private static final long PATIENCE_NANOS = SECONDS.toNanos(2);

  private static final long MIN_PAUSE_NANOS = MICROSECONDS.toNanos(50);
  private static final long MAX_PAUSE_NANOS = MILLISECONDS.toNanos(50);

  private final Executor executor;

  /** Whether the executor has refused a task since it last accepted one. */
  private volatile boolean refusing;

  private volatile long firstRefusal;
  private volatile long lastRefusal;

  /** The last time at which our own tasks could explain a refusal. */
  private volatile long lastExplained;

  Refusals(Executor executor) {
    this.executor = executor;
  }

  void accepted() {
    if (refusing) {
      refusing = false;
    }
  }

  /** Returns whether the executor could accept a task later after it has thrown this. */
  boolean mayPass(Throwable refusal) {
    return refusal instanceof VirtualMachineError
        || (refusal instanceof RejectedExecutionException
            && !(executor instanceof ExecutorService service && service.isShutdown()));
  }

  /** Returns when to try again after a refusal that {@linkplain #mayPass may pass}, or never. */
  long retryTime(boolean hasOurTasks, long now) {
    if (!refusing || now - lastRefusal > PATIENCE_NANOS) {
      firstRefusal = now;
      lastExplained = now;
      refusing = true;
    } else if (hasOurTasks) {
      lastExplained = now;
    }
    lastRefusal = now;
    if (now - lastExplained >= PATIENCE_NANOS) {
      return NEVER;
    }
    return now + Math.max(MIN_PAUSE_NANOS, Math.min((now - firstRefusal) / 4, MAX_PAUSE_NANOS));
  }
}
