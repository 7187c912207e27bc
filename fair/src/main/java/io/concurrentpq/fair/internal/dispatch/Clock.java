package io.concurrentpq.fair.internal.dispatch;

import java.util.function.LongSupplier;

/** The user's clock, as nanoseconds since the executor was built. */
final class Clock implements LongSupplier {
  private final LongSupplier nanoTime;
  private final long origin;

  Clock(LongSupplier nanoTime) {
    this.nanoTime = nanoTime;
    origin = nanoTime.getAsLong();
  }

  /** Returns the time, or throws what the user's clock throws. */
  long read() {
    return nanoTime.getAsLong() - origin;
  }

  /** Returns the time for a step that must not fail. The tracker ignores a time that has passed. */
  @Override
  public long getAsLong() {
    try {
      return read();
    } catch (RuntimeException | Error e) {
      return 0;
    }
  }
}
