package io.concurrentpq.blocking.internal.scheduler;

import static java.util.concurrent.TimeUnit.NANOSECONDS;

import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;

/**
 * Counts the holds that keep a scheduler from terminating: one for its workers, one for each
 * shutdown in progress, and one for each task on the {@code runOn} executor.
 */
public final class Termination {
  private final AtomicInteger holds = new AtomicInteger(1);
  private final CountDownLatch ended = new CountDownLatch(1);
  private final Runnable hook;

  Termination(Runnable hook) {
    this.hook = hook;
  }

  /** Adds a hold. Returns false if the last one has already been released. */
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
