package io.concurrentpq.blocking.internal.executor;

import io.concurrentpq.blocking.RejectedException;
import io.concurrentpq.blocking.RejectedException.Reason;
import java.util.concurrent.Future;
import java.util.concurrent.FutureTask;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Ends the tasks that an executor has evicted, and reports them to the user's listener. */
final class Evictions {
  private final Consumer<? super Runnable> listener;

  Evictions(Consumer<? super Runnable> listener) {
    this.listener = listener;
    // The first future to fail or be cancelled needs memory, which an eviction may not have.
    new FutureTask<>(
            () -> {
              throw newException();
            })
        .run();
    new FutureTask<>(() -> 0).cancel(false);
  }

  static RejectedException newException() {
    return new RejectedException(
        Reason.EVICTED, "a more urgent task evicted this one from the full queue");
  }

  /**
   * Ends the task's future, and then calls the listener. No lock may be held.
   *
   * @param future the task's future, if it has one
   * @param own the same future, if it is this executor's
   */
  void report(Runnable task, @Nullable Future<?> future, @Nullable PriorityTask<?> own) {
    if (own != null && !own.failAsEvicted()) {
      return;
    }
    try {
      if (own == null && future != null) {
        future.cancel(false);
      }
    } finally {
      listener.accept(task);
    }
  }
}
