package io.concurrentpq.blocking.internal.monitor;

import io.concurrentpq.internal.Backoff;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * A call that may wait: it tries under the lock, and sleeps in a line between tries. It is made
 * before it joins the line, so that it needs no memory to leave it.
 *
 * @param <R> the type of the result
 */
public abstract class Sleeper<R> extends Waiter implements Supplier<@Nullable R> {
  private final Thread thread = Thread.currentThread();
  private final Waiters line;
  private final boolean timed;
  private final long deadline;
  private boolean expired;
  private volatile boolean signalled;
  private volatile boolean parking;

  /** How long the next sleep lasts at most, if no signal comes. */
  private long napNanos = Monitor.FOREVER;

  private @Nullable R handed;

  /** Whether a sleep has thrown, so that all that is left is to leave the line. */
  boolean abandoned;

  protected Sleeper(Waiters line, long nanos) {
    this.line = line;
    timed = nanos != Monitor.FOREVER;
    expired = nanos <= 0;
    deadline = timed ? System.nanoTime() + Math.max(nanos, 0) : 0;
  }

  /** Under the lock, returns the result, or null to wait. */
  protected abstract @Nullable R attempt();

  /** Called under the lock, before anything else, if the sleeper had been signalled. */
  protected void answerSignal() {}

  /** Called under the lock when the sleeper is done, however that came about. */
  protected void finish() {}

  /** Returns for how many of {@link Backoff}'s attempts it looks for a signal before it parks. */
  protected int spinningAttempts() {
    return Backoff.SPINNING_ATTEMPTS / 2;
  }

  /** Lets an attempt limit the sleep that follows it. */
  protected final void retryIn(long nanos) {
    napNanos = nanos;
  }

  /** Makes the attempt that is in progress the last. */
  protected final void giveUp() {
    expired = true;
  }

  /** Makes the attempt that is in progress not the last, even if the time has run out. */
  protected final void persist() {
    expired = false;
  }

  /** Returns whether a try without a result is the last. Only its own thread changes that. */
  final boolean hasGivenUp() {
    return abandoned || expired;
  }

  /** Tries once, under the lock. It is then in line, unless it has a result or has given up. */
  @Override
  public final @Nullable R get() {
    if (signalled) {
      answerSignal();
      signalled = false;
    }
    boolean waiting = false;
    try {
      R result = handed != null || abandoned ? handed : attempt();
      waiting = result == null && !hasGivenUp();
      return result;
    } finally {
      if (waiting) {
        line.join(this);
      } else {
        line.leave(this);
        finish();
      }
    }
  }

  /** Returns when signalled or out of time. Holds no lock. */
  final void sleep() throws InterruptedException {
    // A sleeper that waits for a time has no reason to expect a signal soon.
    int spins = napNanos == Monitor.FOREVER ? spinningAttempts() : 0;
    for (int attempt = 0; attempt < spins && !signalled; ) {
      attempt = Backoff.pause(attempt);
    }
    // Both flags are volatile, so either we see the signal or its sender sees that we park.
    parking = true;
    boolean interrupted = false;
    long start = napNanos == Monitor.FOREVER ? 0 : System.nanoTime();
    while (!signalled && !interrupted) {
      if (!timed && napNanos == Monitor.FOREVER) {
        LockSupport.park(this);
      } else {
        long now = System.nanoTime();
        long napLeft = napNanos == Monitor.FOREVER ? napNanos : napNanos - (now - start);
        long left = Math.min(timed ? deadline - now : Monitor.FOREVER, napLeft);
        if (left <= 0) {
          break;
        }
        LockSupport.parkNanos(this, left);
      }
      interrupted = Thread.interrupted();
    }
    parking = false;
    if (interrupted || Thread.interrupted()) {
      throw new InterruptedException();
    }
    expired = timed && deadline - System.nanoTime() <= 0;
  }

  public final boolean isSignalled() {
    return signalled;
  }

  /** Returns the thread if it needs unparking, which is better done without the lock. */
  public final @Nullable Thread signal() {
    signalled = true;
    return parking ? thread : null;
  }

  /** Under the lock, ends the wait with this result, and otherwise acts as {@link #signal}. */
  public final @Nullable Thread hand(R result) {
    handed = result;
    line.leave(this);
    return signal();
  }

  @Override
  public final Sleeper<R> asSleeper() {
    return this;
  }

  @Override
  protected boolean isCostlyToWake() {
    return parking;
  }
}
