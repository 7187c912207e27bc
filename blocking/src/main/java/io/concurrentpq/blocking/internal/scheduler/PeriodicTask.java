package io.concurrentpq.blocking.internal.scheduler;

import io.concurrentpq.blocking.internal.timer.Clock;
import java.util.concurrent.Executors;
import java.util.concurrent.RunnableScheduledFuture;
import org.jspecify.annotations.Nullable;

/** A task that is queued again after each run. */
final class PeriodicTask extends TimedTask<@Nullable Object> {

  /** Positive for a fixed rate, and negative for a fixed delay. */
  private final long period;

  /** When the latest run started, if missed runs are skipped. */
  private long startedAt;

  /** Whether its next time was set while it ran. The shared lock guards this. */
  private boolean nextTimeHeld;

  private volatile boolean repeating;

  PeriodicTask(Scheduling scheduling, Runnable action, long time, long priority, long period) {
    super(scheduling, Executors.callable(surviving(action, scheduling.options)), time, priority);
    this.period = period;
  }

  @Override
  public boolean isPeriodic() {
    return true;
  }

  @Override
  protected long fixedDelay() {
    return Math.max(-period, 0);
  }

  @Override
  protected boolean isRepeating() {
    return repeating;
  }

  @Override
  protected boolean holdNextTime() {
    nextTimeHeld = true;
    return true;
  }

  @Override
  protected long nextTime(long now) {
    long time = time();
    if (nextTimeHeld) {
      nextTimeHeld = false;
      return time;
    } else if (period < 0) {
      return Clock.after(now, -period);
    }
    // The run that has just ended stands for all that were due when it started.
    long missed = startedAt > time ? (startedAt - time) / period : 0;
    return Clock.after(time + missed * period, period);
  }

  @Override
  void runOnce() {
    noteStart();
    repeating = true;
    if (runAndReset()) {
      repeat();
    }
    repeating = false;
  }

  @Override
  void failToStart(Throwable failure) {
    if (failure instanceof Exception && scheduling.options.repeatAfterFailure() && !isDone()) {
      noteStart();
      scheduling.options.report(failure);
      repeat();
    } else {
      super.failToStart(failure);
    }
  }

  private void noteStart() {
    if (scheduling.options.skipMissedRuns()) {
      startedAt = scheduling.now();
    }
  }

  private void repeat() {
    RunnableScheduledFuture<?> entry = decorated();
    if (scheduling.mayRun(entry)) {
      try {
        scheduling.timers.repeat(this);
      } catch (Throwable e) {
        // It would otherwise stop without a word.
        setException(e);
        return;
      }
      // A shutdown or a cancel may have come before the task was back, and missed it.
      if ((scheduling.mayRun(entry) && !isCancelled()) || !scheduling.timers.remove(this)) {
        scheduling.ensureWorker();
        return;
      }
    }
    entry.cancel(false);
    scheduling.endIfDrained();
  }

  private static Runnable surviving(Runnable action, Options options) {
    if (!options.repeatAfterFailure()) {
      return action;
    }
    return () -> {
      try {
        action.run();
      } catch (Exception e) {
        options.report(e);
      }
    };
  }
}
