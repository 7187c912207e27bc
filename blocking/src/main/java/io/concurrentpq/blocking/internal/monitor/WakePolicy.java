package io.concurrentpq.blocking.internal.monitor;

import org.jspecify.annotations.Nullable;

/**
 * Tells a {@link Monitor} which waiters can proceed. The monitor calls these methods just before it
 * releases its lock. They must not throw or allocate.
 */
public interface WakePolicy {

  /** Returns the taker to wake, or null. It is asked only if takers wait and none is awake. */
  @Nullable Sleeper takerToWake();

  /** Returns the putter to wake, or null. It is asked only if putters wait and none is awake. */
  default @Nullable Sleeper putterToWake() {
    return null;
  }

  /** Serves the futures that wait, and returns what completes them once the lock is released. */
  default @Nullable Runnable serveFutures() {
    return null;
  }
}
