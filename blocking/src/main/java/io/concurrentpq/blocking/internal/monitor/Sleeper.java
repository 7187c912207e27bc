package io.concurrentpq.blocking.internal.monitor;

import io.concurrentpq.internal.Backoff;
import java.util.concurrent.locks.LockSupport;
import org.jspecify.annotations.Nullable;

/**
 * One call's wait in a {@link Line}. It is used under the monitor's lock, as a {@code Condition}
 * would be, but it keeps its position in the line until it is closed:
 *
 * <pre>{@code
 * try (Sleeper putter = new Sleeper(monitor.putters, nanos)) {
 *   while (!hasRoom() && putter.await()) {}
 * }
 * }</pre>
 */
public class Sleeper extends Waiter implements AutoCloseable {
  private final Thread thread = Thread.currentThread();
  private final Line line;
  private final int spinningAttempts;
  private final boolean timed;
  private final long deadline;
  private boolean expired;
  private boolean hasLetGo;

  // Both flags are volatile, so either the sleeper sees the signal or its sender sees it park.
  private volatile boolean signalled;
  private volatile boolean parking;

  /** Starts a wait of at most this long in all, which may be {@link Monitor#FOREVER}. */
  public Sleeper(Line line, long nanos) {
    this(line, nanos, Backoff.SPINNING_ATTEMPTS / 2);
  }

  /** Starts a wait that spins for so many of {@link Backoff}'s attempts before it parks. */
  public Sleeper(Line line, long nanos, int spinningAttempts) {
    this.line = line;
    this.spinningAttempts = spinningAttempts;
    timed = nanos != Monitor.FOREVER;
    expired = nanos <= 0;
    deadline = timed ? System.nanoTime() + Math.max(nanos, 0) : 0;
  }

  /** Clears the caller's interrupt flag, and throws if it was set. */
  public static void throwIfInterrupted() throws InterruptedException {
    if (Thread.interrupted()) {
      throw new InterruptedException();
    }
  }

  /** Returns whether this is first in the line, or would be if it joined now. */
  public final boolean isFirst() {
    return line.isEmpty() || line.first() == this;
  }

  /**
   * Releases the lock and sleeps until it is signalled or its time runs out. It may also return for
   * no reason. It holds the lock again when it returns or throws.
   *
   * @return false, without sleeping, if the time had already run out
   */
  public final boolean await() throws InterruptedException {
    return await(Monitor.FOREVER);
  }

  /** As {@link #await()}, but this sleep lasts at most {@code napNanos}. */
  public final boolean await(long napNanos) throws InterruptedException {
    if (expired) {
      return false;
    }
    if (line.monitor.isReentered() && !hasLetGo) {
      // The caller is a removeIf predicate, and elements that it has inserted may go to waiting
      // futures. Their callbacks run on this thread and must not find it in the line, so it first
      // releases the lock once without joining.
      hasLetGo = true;
      yieldLock();
    } else {
      line.join(this);
      line.monitor.releaseDuringSleep(this, napNanos);
      answerSignal();
      expired = timed && deadline - System.nanoTime() <= 0;
    }
    return true;
  }

  /** Lets other calls have the lock for a moment. */
  public final void yieldLock() throws InterruptedException {
    line.monitor.releaseDuringSleep(null, 0);
    answerSignal();
  }

  /** Leaves the line. */
  @Override
  public final void close() {
    answerSignal();
    line.leave(this);
  }

  /** Ends the sleep, and returns the thread if it needs unparking. */
  public final @Nullable Thread signal() {
    signalled = true;
    return parking ? thread : null;
  }

  @Override
  public final Sleeper asSleeper() {
    return this;
  }

  /** Returns when it is signalled or out of time. It is called without the lock. */
  final void sleep(long napNanos) throws InterruptedException {
    boolean napping = napNanos != Monitor.FOREVER;
    // A sleeper that waits for a due time has no reason to expect a signal soon.
    for (int attempt = 0; !napping && attempt < spinningAttempts && !signalled; ) {
      attempt = Backoff.pause(attempt);
    }
    parking = true;
    long start = napping ? System.nanoTime() : 0;
    while (!signalled) {
      throwIfInterrupted();
      if (!timed && !napping) {
        LockSupport.park(this);
        continue;
      }
      long now = System.nanoTime();
      long napLeft = napping ? napNanos - (now - start) : Monitor.FOREVER;
      long left = timed ? Math.min(deadline - now, napLeft) : napLeft;
      if (left <= 0) {
        break;
      }
      LockSupport.parkNanos(this, left);
    }
    parking = false;
    throwIfInterrupted();
  }

  private void answerSignal() {
    if (line.awake == this) {
      line.awake = null;
      signalled = false;
    }
  }
}
