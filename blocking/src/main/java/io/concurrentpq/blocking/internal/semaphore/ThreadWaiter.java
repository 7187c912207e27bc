package io.concurrentpq.blocking.internal.semaphore;

import java.util.concurrent.locks.LockSupport;

/** The request of the thread that creates it. */
final class ThreadWaiter extends Waiter {
  static final long FOREVER = Long.MAX_VALUE;

  private final Thread thread = Thread.currentThread();

  ThreadWaiter(long priority, Grant grant) {
    super(priority, grant);
  }

  /** Returns once this is decided, the time has passed or the thread's interrupt flag is set. */
  void sleep(long nanos) {
    long start = nanos == FOREVER ? 0 : System.nanoTime();
    long left = nanos;
    while (outcome == Outcome.UNDECIDED && left > 0 && !thread.isInterrupted()) {
      if (nanos == FOREVER) {
        LockSupport.park(grant.limiter);
      } else {
        LockSupport.parkNanos(grant.limiter, left);
        left = nanos - (System.nanoTime() - start);
      }
    }
  }

  @Override
  void wakeThread() {
    if (thread != Thread.currentThread()) {
      LockSupport.unpark(thread);
    }
  }
}
