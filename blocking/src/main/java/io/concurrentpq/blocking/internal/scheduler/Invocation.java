package io.concurrentpq.blocking.internal.scheduler;

import static java.util.Objects.requireNonNull;

import java.util.concurrent.Callable;
import java.util.concurrent.Future;
import java.util.concurrent.FutureTask;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * The future of a task of {@code invokeAll}, {@code invokeAny} or a completion service. They
 * execute it as a {@code Runnable}, so a second future, its carrier, stands in the queue. If either
 * is cancelled, so is the other.
 */
final class Invocation<T> extends FutureTask<T> {
  private final Options options;
  private volatile @Nullable Future<?> carrier;

  /** Set before it is executed. */
  @Nullable Consumer<Future<T>> whenDone;

  Invocation(Options options, Callable<T> task) {
    super(requireNonNull(task, "task is null"));
    this.options = options;
  }

  /** Returns a timer that runs the action, and passes on a failure that kept this from running. */
  TimedTask<?> newCarrier(Scheduling scheduling, Runnable action, long time, long priority) {
    TimedTask<?> timer =
        new TimedTask<@Nullable Object>(scheduling, action, time, priority) {
          @Override
          protected void setException(Throwable failure) {
            super.setException(failure);
            Invocation.super.setException(failure);
          }

          @Override
          protected void done() {
            super.done();
            if (isCancelled()) {
              Invocation.this.cancel(false);
            }
          }
        };
    carrier = timer;
    return timer;
  }

  @Override
  protected void setException(Throwable failure) {
    options.report(failure);
    super.setException(failure);
  }

  @Override
  protected void done() {
    Future<?> timer = carrier;
    carrier = null;
    if (timer != null && isCancelled()) {
      timer.cancel(false);
    }
    if (whenDone != null) {
      whenDone.accept(this);
    }
  }
}
