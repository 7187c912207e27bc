package io.concurrentpq.internal;

import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;

/**
 * A small lock for a node to extend. It has no queue, so it suits nodes that a few threads contend
 * for briefly; where all threads meet, use a {@link TurnLock}. Not reentrant. It never allocates,
 * so taking it cannot fail while another lock is held.
 */
public class WordLock implements PlainLock {
  /*
   * A busy thread frees the lock for only nanoseconds at a time, which a sleeper's rare looks can miss
   * for seconds. So a waiter that has slept in vain claims the lock, and others then leave it alone.
   * The claim only orders waiters: exclusion rests on the held word.
   */

  /** A few parks, as claiming at once would move the lock between cores at every call. */
  private static final int PATIENT_ATTEMPTS = Backoff.SPINNING_ATTEMPTS + 4;

  private static final VarHandle HELD = Fields.handle(MethodHandles.lookup(), "held", int.class);
  private static final VarHandle CLAIMED =
      Fields.handle(MethodHandles.lookup(), "claimed", int.class);

  private volatile int held;

  private volatile int claimed;

  static {
    // Links the VarHandle calls, which could fail on a full heap.
    WordLock lock = new WordLock();
    lock.lock();
    try {
      Backoff.link();
    } finally {
      lock.unlock();
    }
  }

  /** Fails if the lock is held, or claimed by a waiter. */
  @Override
  public final boolean tryLock() {
    return claimed == 0 && take();
  }

  @Override
  public final void lock() {
    if (!tryLock()) {
      lockContended();
    }
  }

  @Override
  public final void unlock() {
    HELD.setRelease(this, 0);
  }

  private boolean take() {
    return held == 0 && raise(HELD);
  }

  /** One call site for both flags: linking a second would allocate, at the first claim. */
  private boolean raise(VarHandle flag) {
    return flag.compareAndSet(this, 0, 1);
  }

  private void lockContended() {
    for (int attempt = 0; !tryLock(); attempt = Backoff.pause(attempt)) {
      if (attempt >= PATIENT_ATTEMPTS && claimed == 0 && raise(CLAIMED)) {
        lockAsClaimant();
        return;
      }
    }
  }

  private void lockAsClaimant() {
    try {
      for (int attempt = 0; !take(); ) {
        attempt = Backoff.pause(attempt);
      }
    } finally {
      claimed = 0;
    }
  }
}
