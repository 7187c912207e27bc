package io.concurrentpq.blocking.internal.scheduler;

import static java.util.Objects.requireNonNull;

import io.concurrentpq.internal.StackCheck;
import java.util.concurrent.Callable;
import java.util.concurrent.Executor;
import java.util.concurrent.Future;
import java.util.concurrent.FutureTask;
import java.util.concurrent.RunnableFuture;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * The future of a task of {@code invokeAll}, {@code invokeAny} or a completion service. They
 * execute it as a {@code Runnable}, so a second future, its carrier, stands in the queue. If either
 * is cancelled, so is the other.
 */
public final class Invocation<T> extends FutureTask<T> {
  private final Options options;
  private volatile @Nullable Future<?> carrier;

  /** It is set before this is executed. */
  private @Nullable Consumer<Future<T>> whenDone;

  Invocation(Options options, Callable<T> task) {
    super(requireNonNull(task, "task is null"));
    this.options = options;
  }

  /** Submits a future for {@code invokeAny}. It is an invocation, unless a subclass has made it. */
  public static <T> Future<T> enterRace(
      Executor executor, RunnableFuture<T> future, Consumer<Future<T>> whenDone) {
    if (future instanceof Invocation<T> invocation) {
      invocation.whenDone = whenDone;
      executor.execute(invocation);
    } else {
      executor.execute(
          () -> {
            future.run();
            whenDone.accept(future);
          });
    }
    return future;
  }

  @Override
  public boolean cancel(boolean mayInterruptIfRunning) {
    StackCheck.ensureRoomForNestedCall();
    return super.cancel(mayInterruptIfRunning);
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
              Invocation.super.cancel(false);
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
      TimedTask.cancelWithinCall(timer);
    }
    if (whenDone != null) {
      whenDone.accept(this);
    }
  }
}
