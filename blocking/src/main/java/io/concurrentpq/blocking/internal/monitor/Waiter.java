package io.concurrentpq.blocking.internal.monitor;

import org.jspecify.annotations.Nullable;

/** A thread or a future in a line of {@link Waiters}. The queue's lock guards its links. */
public abstract class Waiter {
  @Nullable Waiter previous;
  @Nullable Waiter next;
  boolean linked;

  public final @Nullable Waiter next() {
    return next;
  }

  /** Returns null for a future. A type test could load a class, which an exit must not risk. */
  public @Nullable Sleeper<?> asSleeper() {
    return null;
  }

  /** Returns whether waking it would go deep into the JDK, or into user code. */
  protected abstract boolean isCostlyToWake();
}
