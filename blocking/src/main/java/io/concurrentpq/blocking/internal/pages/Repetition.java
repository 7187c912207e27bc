package io.concurrentpq.blocking.internal.pages;

import io.concurrentpq.blocking.internal.timer.Clock;

/** Works out the times of a periodic timer. Each such timer has its own. */
public final class Repetition {
  private final long period;
  private final boolean fixedRate;

  /** When the latest run started, if missed runs are skipped. */
  private long startedAt;

  /** Whether the next time was set while the timer ran. The shared lock guards this. */
  private boolean nextTimeSet;

  private volatile boolean running;

  private Repetition(String name, long period, boolean fixedRate) {
    if (period <= 0) {
      throw new IllegalArgumentException(name + " must be positive, but is " + period + " ns");
    }
    this.period = period;
    this.fixedRate = fixedRate;
  }

  public static Repetition atFixedRate(long nanos) {
    return new Repetition("period", nanos, true);
  }

  /** The name is that of the caller's parameter, for the error message. */
  public static Repetition withFixedDelay(String name, long nanos) {
    return new Repetition(name, nanos, false);
  }

  /** Records the start of a run, so that all other runs that are due by then are skipped. */
  public void skipRunsUntil(long now) {
    startedAt = now;
  }

  /** Notes whether the timer is between the start of a run and being queued again. */
  public void setRunning(boolean running) {
    this.running = running;
  }

  boolean isRunning() {
    return running;
  }

  /** Returns the time from the end of a run to the next, if that is fixed, and otherwise 0. */
  long fixedDelay() {
    return fixedRate ? 0 : period;
  }

  /** Makes the next call of {@link #nextTime} keep the timer's present time. */
  void keepTime() {
    nextTimeSet = true;
  }

  /** Returns the time of the run after the one that was due at {@code time} and ended now. */
  long nextTime(long time, long now) {
    if (nextTimeSet) {
      nextTimeSet = false;
      return time;
    } else if (!fixedRate) {
      return Clock.after(now, period);
    }
    long missed = startedAt > time ? (startedAt - time) / period : 0;
    return Clock.after(time + missed * period, period);
  }
}
