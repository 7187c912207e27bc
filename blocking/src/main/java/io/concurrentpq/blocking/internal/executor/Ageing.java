package io.concurrentpq.blocking.internal.executor;

import io.concurrentpq.blocking.internal.timer.Clock;

/**
 * Turns a priority into a band and a key within that band. All waiting tasks age at the same rate,
 * so adding the arrival time to each key gives the same order as updating every key would. A
 * priority that would overflow when converted to nanoseconds goes into a band before or after the
 * others, and does not age.
 */
public final class Ageing {
  private final long nanosPerLevel;
  private final long limit;
  private final Clock clock;

  /** With {@code nanosPerLevel} at 0, no task ages. */
  public Ageing(long nanosPerLevel, Clock clock) {
    this.nanosPerLevel = nanosPerLevel;
    this.clock = clock;
    limit = nanosPerLevel == 0 ? 0 : Long.MAX_VALUE / 2 / nanosPerLevel;
  }

  int bands() {
    return nanosPerLevel == 0 ? 1 : 3;
  }

  int band(long priority) {
    if (nanosPerLevel == 0 || priority < -limit) {
      return 0;
    }
    return priority <= limit ? 1 : 2;
  }

  long key(long priority) {
    return band(priority) == 1 ? priority * nanosPerLevel + clock.now() : priority;
  }
}
