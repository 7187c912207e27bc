package io.concurrentpq.blocking.internal.timer;

import io.concurrentpq.blocking.internal.monitor.Sleeper;
import org.jspecify.annotations.Nullable;

/**
 * The one taker of a {@link Timetable} that sleeps until the next due time. The others sleep until
 * they are signalled. The timetable's lock guards it.
 */
public final class Leader {
  private @Nullable Sleeper sleeper;
  private long wakesAt;

  /** Makes the leader look again if it would otherwise sleep past this time. */
  public void wakeBy(long time) {
    if (sleeper != null && time < wakesAt) {
      dismiss();
    }
  }

  /** Clears the leader, so that the next unlock signals the first taker. */
  void dismiss() {
    sleeper = null;
  }

  void appoint(Sleeper taker, long wakeTime) {
    sleeper = taker;
    wakesAt = wakeTime;
  }

  boolean exists() {
    return sleeper != null;
  }

  boolean is(@Nullable Sleeper taker) {
    return sleeper == taker;
  }
}
