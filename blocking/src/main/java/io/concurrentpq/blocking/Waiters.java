package io.concurrentpq.blocking;

import io.concurrentpq.internal.Backoff;
import java.util.concurrent.locks.LockSupport;
import org.jspecify.annotations.Nullable;

/**
 * The threads that wait for one thing, elements or room, in FIFO order. The queue's lock guards it.
 */
final class Waiters {
  private @Nullable Waiter first;
  private @Nullable Waiter last;

  /** Waiters that were signalled and have not yet retaken the lock. */
  private int awake;

  static final class Waiter {
    private final Thread thread = Thread.currentThread();
    private @Nullable Waiter previous;
    private @Nullable Waiter next;
    private volatile boolean signalled;
    private volatile boolean parking;

    /** Returns when signalled, interrupted or out of time. Holds no lock. */
    void await(boolean timed, long deadline) {
      for (int attempt = 0; attempt < Backoff.SPINNING_ATTEMPTS / 2 && !signalled; ) {
        attempt = Backoff.pause(attempt);
      }
      // Both flags are volatile, so either we see the signal or its sender sees that we park.
      parking = true;
      while (!signalled && !thread.isInterrupted()) {
        if (timed) {
          long left = deadline - System.nanoTime();
          if (left <= 0) {
            return;
          }
          LockSupport.parkNanos(this, left);
        } else {
          LockSupport.park(this);
        }
      }
    }
  }

  boolean isEmpty() {
    return first == null;
  }

  Waiter join() {
    Waiter waiter = new Waiter();
    waiter.previous = last;
    if (last == null) {
      first = waiter;
    } else {
      last.next = waiter;
    }
    last = waiter;
    return waiter;
  }

  /** Called when the waiter has the lock again, whatever ended its wait. */
  void leave(Waiter waiter) {
    if (waiter.signalled) {
      awake--;
    } else {
      unlink(waiter);
    }
  }

  /**
   * Signals the first waiter if fewer than {@code available} are awake. Returns its thread if that
   * needs unparking, which is better done after the lock is released.
   */
  @Nullable Thread signal(int available) {
    Waiter waiter = first;
    if (waiter == null || awake >= available) {
      return null;
    }
    unlink(waiter);
    awake++;
    waiter.signalled = true;
    return waiter.parking ? waiter.thread : null;
  }

  private void unlink(Waiter waiter) {
    if (waiter.previous == null) {
      first = waiter.next;
    } else {
      waiter.previous.next = waiter.next;
    }
    if (waiter.next == null) {
      last = waiter.previous;
    } else {
      waiter.next.previous = waiter.previous;
    }
    waiter.previous = null;
    waiter.next = null;
  }
}
