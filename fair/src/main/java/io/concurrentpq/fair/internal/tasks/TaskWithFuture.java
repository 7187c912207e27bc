package io.concurrentpq.fair.internal.tasks;

import io.concurrentpq.fair.internal.tracking.Ending;
import io.concurrentpq.fair.internal.tracking.Task;
import io.concurrentpq.internal.WithdrawingFuture;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/**
 * A task whose ending completes a future. Whoever completes that early takes it out of the queue.
 *
 * @param <T> the type of the future's result
 */
abstract class TaskWithFuture<T> extends Task {
  private final TaskFuture<T> future;

  TaskWithFuture(Terms terms, long priority) {
    super(priority);
    future = new TaskFuture<>(terms, this);
  }

  private static final class TaskFuture<T> extends WithdrawingFuture<T> {
    final Terms terms;

    /** Cleared at the end, so that a future that is kept does not keep the task. */
    @Nullable TaskWithFuture<T> task;

    TaskFuture(Terms terms, TaskWithFuture<T> task) {
      this.terms = terms;
      this.task = task;
    }

    @Override
    protected boolean withdrawAndThen(BooleanSupplier completion) {
      TaskWithFuture<T> pending = task;
      if (pending == null) {
        return completion.getAsBoolean();
      }
      boolean won = terms.dispatcher().withdrawAndThen(pending, completion);
      if (isCancelled()) {
        pending.cancelled();
      }
      return won;
    }
  }

  final WithdrawingFuture<T> future() {
    return future;
  }

  final Terms terms() {
    return future.terms;
  }

  /** Called when the holder has cancelled the future. */
  void cancelled() {}

  /** Records the end of a task that has run. */
  final void endRun(@Nullable Object result, @Nullable Throwable failure) {
    Ending ending = failure == null ? Ending.RETURNED : Ending.THREW;
    end(future.isDone() ? Ending.ABANDONED : ending, failure == null ? result : failure);
  }

  @Override
  @SuppressWarnings("unchecked")
  public final void report() {
    future.task = null;
    Ending ending = ending();
    if (ending == Ending.RETURNED) {
      future.settle((T) result());
    } else if (ending == Ending.THREW || ending == Ending.REFUSED) {
      future.settleExceptionally(failure());
    } else if (ending == Ending.EXPIRED) {
      future.settleExceptionally(terms().expiry());
    } else if (ending == Ending.STOPPED) {
      future.settleAsCancelled("shutdownNow was called before the task started");
    } else if (ending != Ending.WITHDRAWN && ending != Ending.ABANDONED) {
      future.settleExceptionally(terms().rejection(ending));
    } else if (!future.isDone()) {
      future.settleAsCancelled("completing the future failed for lack of memory");
    }
  }

  @Override
  protected final long cost() {
    return terms().cost();
  }

  @Override
  protected final long maximumWait() {
    return terms().maximumWait();
  }

  @Override
  protected final boolean isEvictable() {
    return true;
  }
}
