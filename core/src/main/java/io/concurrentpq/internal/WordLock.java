package io.concurrentpq.internal;

import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;

/**
 * A lock in one word, for a node to extend. It has no queue, so it suits nodes that a few threads
 * contend for briefly; where all threads meet, use a {@link TurnLock}. Not reentrant. It never
 * allocates, so taking it cannot fail while another lock is held.
 */
public class WordLock {
  private static final VarHandle HELD = Fields.handle(MethodHandles.lookup(), "held", int.class);

  private volatile int held;

  public final boolean tryLock() {
    return held == 0 && HELD.compareAndSet(this, 0, 1);
  }

  public final void lock() {
    int attempt = 0;
    while (!tryLock()) {
      attempt = Backoff.pause(attempt);
    }
  }

  public final void unlock() {
    HELD.setRelease(this, 0);
  }
}
