package io.concurrentpq.blocking.internal.scheduler;

import static java.util.Objects.requireNonNull;

import java.util.concurrent.Callable;
import java.util.concurrent.FutureTask;
import org.jspecify.annotations.Nullable;

/**
 * The future of a task of {@code invokeAll} or {@code invokeAny}. Those execute it as a {@code
 * Runnable}, so the timer that carries it would see no failure, and it would see none of the timer.
 */
class Invocation<T> extends FutureTask<T> {
  private final Options options;

  Invocation(Options options, Callable<T> task) {
    super(requireNonNull(task, "task is null"));
    this.options = options;
  }

  /** Returns a timer that runs the action, and passes on a failure that kept this from running. */
  final TimedTask<@Nullable Object> carriedBy(
      Scheduling scheduling, Runnable action, long time, long priority) {
    return new TimedTask<@Nullable Object>(scheduling, action, time, priority) {
      @Override
      protected void setException(Throwable failure) {
        super.setException(failure);
        failUnreported(failure);
      }
    };
  }

  @Override
  protected final void setException(Throwable failure) {
    options.report(failure);
    failUnreported(failure);
  }

  private void failUnreported(Throwable failure) {
    super.setException(failure);
  }
}
