package io.concurrentpq.fair.internal.tasks;

import static java.util.Objects.requireNonNull;

import io.concurrentpq.internal.StackCheck;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletionException;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.Future;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;

/** A task that holds its slot, but no thread, until the stage that it returns has completed. */
final class AsyncTask<T> extends TaskWithFuture<T>
    implements BiConsumer<@Nullable Object, @Nullable Throwable> {
  private static final int RUNNING = 0;
  private static final int AWAITING_STAGE = 1;
  private static final int ENDED = 2;

  private final Callable<? extends CompletionStage<T>> body;
  private final AtomicInteger progress = new AtomicInteger(RUNNING);
  private volatile @Nullable CompletionStage<T> stage;

  /** A stage of the user's own class could call back twice, or call back and also throw. */
  private volatile boolean heard;

  AsyncTask(Terms terms, long priority, Callable<? extends CompletionStage<T>> body) {
    super(terms, priority);
    this.body = body;
  }

  @Override
  protected boolean isSynchronous() {
    return false;
  }

  @Override
  @SuppressWarnings("FutureReturnValueIgnored") // This task is the callback.
  public boolean run() {
    try {
      CompletionStage<T> returned =
          requireNonNull(body.call(), "the task returned null instead of a stage");
      stage = returned;
      returned.whenComplete(this);
    } catch (Throwable e) {
      accept(null, e);
    }
    if (future().isCancelled()) {
      cancelled();
    }
    return !progress.compareAndSet(RUNNING, AWAITING_STAGE);
  }

  /** Hears of the stage's end, on whatever thread and stack complete it. */
  @Override
  public void accept(@Nullable Object result, @Nullable Throwable failure) {
    if (heard) {
      return;
    }
    // A stage wraps the failure of an earlier one.
    boolean isWrapped = failure instanceof CompletionException && failure.getCause() != null;
    endRun(result, isWrapped ? requireNonNull(failure).getCause() : failure);
    // If the stage has completed at once, the thread that runs the task reports it.
    boolean reports = progress.getAndSet(ENDED) != RUNNING;
    if (reports && !hasStack()) {
      terms().dispatcher().strand(this);
      reports = false;
    }
    heard = true;
    if (reports) {
      terms().dispatcher().complete(this);
    }
  }

  /** The stage would swallow an error, and nobody would call again. */
  private static boolean hasStack() {
    try {
      StackCheck.ensureRoomForNestedCall();
      return true;
    } catch (StackOverflowError e) {
      return false;
    }
  }

  @Override
  void cancelled() {
    if (terms().isRequest() && stage instanceof Future<?> cancellable) {
      try {
        cancellable.cancel(true);
      } catch (RuntimeException e) {
        // A minimal stage cannot be cancelled. It is left to complete.
      }
    }
  }
}
