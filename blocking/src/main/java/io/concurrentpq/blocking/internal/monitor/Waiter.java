package io.concurrentpq.blocking.internal.monitor;

import io.concurrentpq.internal.IntrusiveList;
import org.jspecify.annotations.Nullable;

/** A thread or a future that waits in a {@link Line}. The monitor's lock guards it. */
public abstract class Waiter extends IntrusiveList.Link<Waiter> {
  boolean inLine;

  /**
   * Returns this waiter if it is a thread, and null if it is a future. Using {@code instanceof}
   * could load a class, which fails on a full heap.
   */
  public @Nullable Sleeper asSleeper() {
    return null;
  }
}
