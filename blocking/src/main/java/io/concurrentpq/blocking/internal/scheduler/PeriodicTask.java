package io.concurrentpq.blocking.internal.scheduler;

import io.concurrentpq.blocking.internal.pages.Repetition;
import java.util.concurrent.Executors;
import java.util.concurrent.RunnableScheduledFuture;
import org.jspecify.annotations.Nullable;

/** A task that is queued again after each run. */
final class PeriodicTask extends TimedTask<@Nullable Object> {
  private final Repetition repetition;

  PeriodicTask(
      Scheduling scheduling, Runnable action, long time, long priority, Repetition repetition) {
    super(scheduling, Executors.callable(surviving(action, scheduling.options)), time, priority);
    this.repetition = repetition;
  }

  @Override
  protected Repetition repetition() {
    return repetition;
  }

  @Override
  void runOnce() {
    noteStart();
    repetition.setRunning(true);
    try {
      if (runAndReset()) {
        repeat();
      }
    } finally {
      repetition.setRunning(false);
    }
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
      repetition.skipRunsUntil(scheduling.now());
    }
  }

  private void repeat() {
    RunnableScheduledFuture<?> entry = decorated();
    if (scheduling.mayRun(entry)) {
      try {
        scheduling.timers.repeat(this, repetition);
      } catch (Throwable e) {
        // The task would otherwise stop unnoticed.
        setException(e);
        return;
      }
      // A shutdown or a cancel may have come before the task was back, and missed it.
      if ((scheduling.mayRun(entry) && !isCancelled()) || !scheduling.timers.remove(this)) {
        scheduling.workers.prestartCoreThread();
        return;
      }
    }
    TimedTask.cancelWithinCall(entry);
    scheduling.queue.afterRemoval();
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
