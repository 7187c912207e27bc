package io.concurrentpq.blocking.internal.timer;

import java.util.function.LongSupplier;

/**
 * Counts nanoseconds from its creation. Unlike {@code nanoTime} values, its times never wrap, so
 * they can serve as keys.
 */
public final class Clock {
  public static final long NEVER = Long.MAX_VALUE;

  /** A time within 146 years of the origin cannot have wrapped. */
  private static final long NEAR = Long.MAX_VALUE / 2;

  private final LongSupplier nanoTime;
  private final long origin;

  public Clock(LongSupplier nanoTime) {
    this.nanoTime = nanoTime;
    this.origin = nanoTime.getAsLong();
  }

  /** Returns the time so long after another, or {@link #NEVER}. The delay is not negative. */
  public static long after(long time, long delay) {
    return delay == NEVER || time + delay < time ? NEVER : time + delay;
  }

  /** As {@link #after}, but the delay may be negative. */
  public static long shifted(long time, long delay) {
    return delay >= 0 ? after(time, delay) : Math.max(time + delay, -NEAR);
  }

  /** Returns how long it is from now until a time. */
  public static long between(long now, long time) {
    return time == NEVER ? NEVER : time - now;
  }

  public long now() {
    return Math.min(nanoTime.getAsLong() - origin, NEVER - 1);
  }

  /** Returns the time of a {@code nanoTime} value. */
  public long at(long nanos) {
    long time = nanos - origin;
    if (time > -NEAR && time < NEAR) {
      return time;
    }
    long now = now();
    long delay = time - now;
    return delay < 0 ? now + delay : after(now, delay);
  }
}
