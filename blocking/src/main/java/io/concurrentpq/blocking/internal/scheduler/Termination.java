package io.concurrentpq.blocking.internal.scheduler;

import static java.util.concurrent.TimeUnit.NANOSECONDS;

import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;

/** Counts what a scheduler's end has to wait for: its workers, and whatever else holds it up. */
public final class Termination {
  private final AtomicInteger holds = new AtomicInteger(1);
  private final CountDownLatch ended = new CountDownLatch(1);
  private final Runnable hook;

  Termination(Runnable hook) {
    this.hook = hook;
  }

  /** Returns false if it is too late. */
  boolean hold() {
    for (int count = holds.get(); count > 0; count = holds.get()) {
      if (holds.compareAndSet(count, count + 1)) {
        return true;
      }
    }
    return false;
  }

  void release() {
    if (holds.decrementAndGet() == 0) {
      try {
        hook.run();
      } finally {
        ended.countDown();
      }
    }
  }

  public boolean isDone() {
    return ended.getCount() == 0;
  }

  public boolean await(long timeout, TimeUnit unit) throws InterruptedException {
    long nanos = unit.toNanos(timeout);
    // As in the JDK's pool, an interrupt counts only if there is something to wait for.
    return isDone() || (nanos > 0 && ended.await(nanos, NANOSECONDS));
  }
}
