package io.concurrentpq.internal;

import static java.util.Objects.requireNonNull;

import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.Executor;
import java.util.function.BooleanSupplier;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * The future of something that waits in a queue. However its holder completes it, by {@code cancel}
 * or {@code orTimeout} for example, it leaves the queue first. The queue's owner completes it
 * through the {@code settle} methods.
 *
 * @param <T> the type of the result
 */
public abstract class WithdrawingFuture<T> extends CompletableFuture<T> {
  /**
   * Leaves the queue if this is still in it, and then calls {@code completion} once and returns its
   * result. The future's callbacks run inside that call, so no lock may be held. Start with a
   * {@link StackCheck}.
   */
  protected abstract boolean withdrawAndThen(BooleanSupplier completion);

  /** Completes this with the owner's result. Returns false if it was done already. */
  public final boolean settle(@Nullable T value) {
    return super.complete(value);
  }

  /**
   * Fails this with the owner's failure. As with {@code supplyAsync}, a {@link
   * CancellationException} that the user's code threw does not make it look cancelled.
   */
  public final boolean settleExceptionally(Throwable failure) {
    return super.completeExceptionally(
        failure instanceof CancellationException ? new CompletionException(failure) : failure);
  }

  /** Cancels this on behalf of the owner. */
  public final boolean settleAsCancelled(String reason) {
    return super.completeExceptionally(new CancellationException(reason));
  }

  @Override
  public final boolean cancel(boolean mayInterruptIfRunning) {
    if (isDone()) {
      return isCancelled();
    }
    // Allocated first, so that a full heap cannot stop the call after it has left the queue.
    CancellationException cancellation = new CancellationException();
    return withdrawAndThen(() -> super.completeExceptionally(cancellation)) || isCancelled();
  }

  @Override
  public final boolean complete(@Nullable T value) {
    return withdrawAndThen(() -> super.complete(value));
  }

  @Override
  public final boolean completeExceptionally(Throwable failure) {
    requireNonNull(failure, "failure is null");
    return withdrawAndThen(() -> super.completeExceptionally(failure));
  }

  @Override
  @SuppressWarnings("FutureReturnValueIgnored") // Its outcome is passed on to this future.
  public final CompletableFuture<T> completeAsync(
      Supplier<? extends T> supplier, Executor executor) {
    requireNonNull(supplier, "supplier is null");
    // As in the JDK, the supplier is not called once the future is done.
    CompletableFuture.<@Nullable T>supplyAsync(() -> isDone() ? null : supplier.get(), executor)
        .whenComplete(
            (value, failure) -> {
              if (failure == null) {
                complete(value);
              } else {
                completeExceptionally(failure);
              }
            });
    return this;
  }

  @Override
  public final void obtrudeValue(@Nullable T value) {
    withdrawAndThen(
        () -> {
          super.obtrudeValue(value);
          return true;
        });
  }

  @Override
  public final void obtrudeException(Throwable failure) {
    requireNonNull(failure, "failure is null");
    withdrawAndThen(
        () -> {
          super.obtrudeException(failure);
          return true;
        });
  }
}
