package io.concurrentpq.internal;

import static java.util.concurrent.TimeUnit.MICROSECONDS;
import static java.util.concurrent.TimeUnit.MILLISECONDS;
import static java.util.concurrent.TimeUnit.SECONDS;

import java.util.concurrent.Executor;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.RejectedExecutionException;

/**
 * Decides whether to offer a task again that a borrowed executor has refused, and when. Its fields
 * are updated without a lock, as a race can only shift a retry.
 */
public final class Refusals {
  /** What {@link #retryDelay} returns if the task should fail. */
  public static final long GIVE_UP = -1;

  /** How long an executor that has none of our tasks may refuse before the tasks fail. */
  static final long PATIENCE_NANOS = SECONDS.toNanos(2);

  private static final long MIN_DELAY_NANOS = MICROSECONDS.toNanos(50);
  private static final long MAX_DELAY_NANOS = MILLISECONDS.toNanos(50);

  private final Executor executor;

  /** Whether the executor has refused a task since it last accepted one. */
  private volatile boolean refusing;

  private volatile long firstRefusal;
  private volatile long lastRefusal;

  /** The last time at which our own tasks could explain a refusal. */
  private volatile long lastExplained;

  public Refusals(Executor executor) {
    this.executor = executor;
  }

  /** Notes that the executor has accepted a task. */
  public void accepted() {
    if (refusing) {
      refusing = false;
    }
  }

  /**
   * Notes that the executor has thrown this at the {@code nanoTime} given, and returns how many
   * nanoseconds to wait before the next offer, or {@link #GIVE_UP}.
   */
  public long retryDelay(Throwable refusal, boolean hasOurTasks, long now) {
    if (!mayBeTemporary(refusal)) {
      return GIVE_UP;
    }
    if (!refusing || now - lastRefusal > PATIENCE_NANOS) {
      firstRefusal = now;
      lastExplained = now;
      refusing = true;
    } else if (hasOurTasks) {
      lastExplained = now;
    }
    lastRefusal = now;
    if (now - lastExplained >= PATIENCE_NANOS) {
      return GIVE_UP;
    }
    return Math.max(MIN_DELAY_NANOS, Math.min((now - firstRefusal) / 4, MAX_DELAY_NANOS));
  }

  private boolean mayBeTemporary(Throwable refusal) {
    // A lack of native threads shows as an OutOfMemoryError, and ends as a full queue does.
    return refusal instanceof VirtualMachineError
        || (refusal instanceof RejectedExecutionException
            && !(executor instanceof ExecutorService service && service.isShutdown()));
  }
}
