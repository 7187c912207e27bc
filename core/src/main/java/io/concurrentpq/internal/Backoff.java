package io.concurrentpq.internal;

import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.locks.LockSupport;
import org.jspecify.annotations.Nullable;

/**
 * The waiting policy: spin briefly, then park for growing periods.
 *
 * <pre>{@code
 * for (int attempt = 0; !ready(); attempt = Backoff.pause(attempt)) {}
 * }</pre>
 *
 * <p>Parks are timed, so whoever ends the wait needs neither a fence nor a list of waiters. A park
 * can fail: an agent may forbid it, and a virtual thread's needs memory. Callers wait here between
 * steps that belong together, so such a park only ends early.
 */
public final class Backoff {

  /**
   * How many attempts spin; about 10 microseconds in all. None on one CPU, where it cannot help.
   */
  public static final int SPINNING_ATTEMPTS =
      Runtime.getRuntime().availableProcessors() > 1 ? 12 : 0;

  private static final long SHORTEST_PARK_NANOS = 8_000;
  private static final int PARK_DOUBLINGS = 8;

  private Backoff() {}

  /** Waits as long as suits this attempt, counted from 0, and returns the next attempt. */
  public static int pause(int attempt) {
    if (attempt < SPINNING_ATTEMPTS) {
      spin(Math.min(2 << attempt, 64));
      return attempt + 1;
    }
    int doublings = attempt - SPINNING_ATTEMPTS;
    park(SHORTEST_PARK_NANOS << doublings);
    return doublings < PARK_DOUBLINGS ? attempt + 1 : attempt;
  }

  /** Loads the classes that waiting needs, as that could fail when the heap is full. */
  public static void link() {
    spin(Math.min(1, SPINNING_ATTEMPTS + 1));
    wake(null);
    StackCheck.load();
  }

  /** Waits until the counter is zero. */
  public static void awaitZero(AtomicInteger counter) {
    int attempt = 0;
    while (counter.get() != 0) {
      attempt = pause(attempt);
    }
  }

  /** Spins for a moment, without ever parking, so lock-free code may use it. */
  public static void spin(int hints) {
    try {
      for (int i = 0; i < hints; i++) {
        Thread.onSpinWait();
      }
    } catch (RuntimeException | Error e) {
      // An agent may forbid even this. The caller looks again.
    }
  }

  /** Unparks a thread whose park is timed, so that a failure only delays it. */
  static void wake(@Nullable Thread thread) {
    try {
      LockSupport.unpark(thread);
    } catch (RuntimeException | Error e) {
      // It wakes by itself.
    }
  }

  /** Offers this thread's core to another. */
  @SuppressWarnings("ThreadPriorityCheck") // A hint: no caller depends on it.
  static void giveWay() {
    try {
      Thread.yield();
    } catch (RuntimeException | Error e) {
      // As for a park.
    }
  }

  /**
   * Parks for up to this long, even with the interrupt flag set, and keeps the flag. A wake-up that
   * came before the call ends it. One that comes during it may be used up, so the caller must look
   * again before it parks again.
   */
  public static void park(long nanos) {
    boolean interrupted = Thread.interrupted();
    try {
      try {
        LockSupport.parkNanos(nanos);
      } finally {
        if (interrupted) {
          Thread.currentThread().interrupt();
          // That left a permit, which would end the next park at once. It must go now: after the
          // caller's next look, it could not be told from a wake-up.
          LockSupport.parkNanos(1);
        }
      }
    } catch (RuntimeException | Error e) {
      // The caller looks again, as after any park.
    }
  }
}
