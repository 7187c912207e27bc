package io.concurrentpq.fair;

import io.concurrentpq.fair.Task.State;
import io.concurrentpq.fair.TaskTracker.Refusal;
import java.time.Duration;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletionException;
import java.util.concurrent.Future;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.TimeoutException;
import org.jspecify.annotations.Nullable;

/** Tells users what became of their tasks. Messages leave out the key, which may be a secret. */
final class Outcomes {
  private final Settings settings;

  Outcomes(Settings settings) {
    this.settings = settings;
  }

  RejectedExecutionException rejection(Refusal refusal) {
    if (refusal == Refusal.SHUT_DOWN) {
      return new RejectedExecutionException("the executor has been shut down");
    }
    return new RejectedExecutionException(
        refusal == Refusal.KEY_FULL
            ? "the key's queue is full: queueCapacityPerKey is " + settings.queueCapacityPerKey()
            : "the queue is full: queueCapacity is " + settings.queueCapacity());
  }

  /** Runs the user's callbacks. It can fail only for lack of heap or stack, and be called again. */
  void report(Task task) {
    if (task.future != null) {
      task.future.settle(task.result, failureOf(task));
    } else {
      reportWithoutFuture(task);
    }
  }

  private @Nullable Throwable failureOf(Task task) {
    if (task.state == State.EXPIRED) {
      return new TimeoutException(
          "the task did not start within the maximumWait of "
              + Duration.ofNanos(settings.maximumWait()));
    } else if (task.state == State.PUSHED_OUT) {
      return new RejectedExecutionException(
          "the task was pushed out, as its key has the most queued: queueCapacity is "
              + settings.queueCapacity());
    } else if (task.state == State.STOPPED) {
      return new CancellationException("shutdownNow was called before the task started");
    }
    // A stage wraps the failure of an earlier one.
    return (task.async
            && task.failure instanceof CompletionException wrapper
            && wrapper.getCause() != null)
        ? wrapper.getCause()
        : task.failure;
  }

  private static void reportWithoutFuture(Task task) {
    try {
      if ((task.state == State.STOPPED || task.state == State.REFUSED)
          && task.body instanceof Future<?> future) {
        future.cancel(false);
      }
      if (task.failure != null) {
        Thread thread = Thread.currentThread();
        thread.getUncaughtExceptionHandler().uncaughtException(thread, task.failure);
      }
    } catch (Throwable e) {
      // There is nobody left to tell, and the JVM ignores what a handler throws too.
    }
  }
}
