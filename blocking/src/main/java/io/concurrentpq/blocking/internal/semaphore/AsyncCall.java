package io.concurrentpq.blocking.internal.semaphore;

import static java.util.Objects.requireNonNull;

import io.concurrentpq.internal.StackCheck;
import io.concurrentpq.internal.WithdrawingFuture;
import java.util.concurrent.Callable;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.Future;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/** The future of a call that starts when it has a permit, and keeps that until its stage ends. */
@SuppressWarnings("FutureReturnValueIgnored") // The callbacks pass every outcome on to this future.
final class AsyncCall<T> extends WithdrawingFuture<T> {
  private final FutureWaiter waiter;

  /** The call's stage, while it is running. */
  private volatile @Nullable CompletionStage<T> running;

  /** The thread that is inside {@link #start}, and so has checked its stack already. */
  private volatile @Nullable Thread starter;

  /** The waiter must not have been submitted yet. */
  AsyncCall(FutureWaiter waiter, Callable<? extends CompletionStage<T>> call) {
    this.waiter = waiter;
    waiter.future.whenComplete(
        (permit, failure) -> {
          if (failure == null) {
            start(call);
          } else if (!(failure instanceof CancellationException)) {
            // Only withdrawAndThen cancels the waiter, and it completes this future itself.
            settleExceptionally(failure);
          }
        });
  }

  @Override
  protected boolean withdrawAndThen(BooleanSupplier completion) {
    StackCheck.ensureRoomForNestedCall();
    waiter.future.cancel(false);
    boolean completed = completion.getAsBoolean();
    passOnCancellation();
    return completed;
  }

  private void start(Callable<? extends CompletionStage<T>> call) {
    if (isDone()) {
      finish(null, null);
      return;
    }
    try {
      CompletionStage<T> stage = requireNonNull(call.call(), "the call returned null");
      running = stage;
      starter = Thread.currentThread();
      stage.whenComplete(this::onStageEnd);
    } catch (Throwable e) {
      finish(null, e);
      if (e instanceof InterruptedException) {
        Thread.currentThread().interrupt();
      }
    } finally {
      starter = null;
    }
    passOnCancellation();
  }

  private void onStageEnd(@Nullable T value, @Nullable Throwable failure) {
    if (starter != Thread.currentThread()) {
      StackCheck.ensureRoom();
    }
    finish(value, failure);
  }

  private void finish(@Nullable T value, @Nullable Throwable failure) {
    running = null;
    Limiter limiter = waiter.grant.limiter;
    // The permit is free before anyone sees the result, and the next call starts after that.
    Waiter served = limiter.giveBack(waiter.grant);
    try {
      if (failure == null) {
        settle(value);
      } else {
        settleExceptionally(failure);
      }
    } finally {
      limiter.announce(served);
    }
  }

  private void passOnCancellation() {
    if (isCancelled() && running instanceof Future<?> stage) {
      try {
        stage.cancel(true);
      } catch (UnsupportedOperationException e) {
        // A minimal stage implements Future, but its Future methods throw.
      }
    }
  }
}
