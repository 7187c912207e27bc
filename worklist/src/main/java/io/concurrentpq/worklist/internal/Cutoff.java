package io.concurrentpq.worklist.internal;

import java.util.concurrent.atomic.AtomicLong;

/** The greatest key that a run still wants. It only falls, and any thread may lower it. */
final class Cutoff {
  private final AtomicLong lastWanted = new AtomicLong(Long.MAX_VALUE);

  long lastWanted() {
    return lastWanted.get();
  }

  void lowerTo(long key) {
    long seen = lastWanted.get();
    while (key < seen && !lastWanted.compareAndSet(seen, key)) {
      seen = lastWanted.get();
    }
  }
}
