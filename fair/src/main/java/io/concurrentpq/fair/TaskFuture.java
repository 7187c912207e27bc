package io.concurrentpq.fair;

import static java.util.Objects.requireNonNull;

import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;

/** A task's future. Whoever completes it early takes the task out of the queue. */
final class TaskFuture<T> extends CompletableFuture<T> {

  /** The executor's side of an early completion. */
  interface Owner {
    /** Returns true if the task was waiting, and now never runs. */
    boolean withdraw(Task task);

    /** Takes back a withdrawn task whose future could not be completed, to fail it later. */
    void strand(Task task, Throwable cause);
  }

  private final Owner owner;

  /** Cleared at the end, so that a future that is kept does not keep the task. */
  private @Nullable Task task;

  TaskFuture(Owner owner, Task task) {
    this.owner = owner;
    this.task = task;
  }

  @Override
  public boolean cancel(boolean mayInterruptIfRunning) {
    return (!isDone() && completeEarly(null, new CancellationException())) || isCancelled();
  }

  @Override
  public boolean complete(@Nullable T value) {
    return completeEarly(value, null);
  }

  @Override
  public boolean completeExceptionally(Throwable failure) {
    return completeEarly(null, requireNonNull(failure, "failure is null"));
  }

  /** Completes it for the executor. After an error, a second call runs the remaining callbacks. */
  @SuppressWarnings("unchecked")
  boolean settle(@Nullable Object value, @Nullable Throwable failure) {
    task = null;
    return failure == null ? super.complete((T) value) : super.completeExceptionally(failure);
  }

  /** Withdraws first, so that callbacks find the room that the task has left. */
  private boolean completeEarly(@Nullable T value, @Nullable Throwable failure) {
    Task waiting = task;
    if (waiting == null || !owner.withdraw(waiting)) {
      return settle(value, failure);
    }
    try {
      return settle(value, failure);
    } catch (VirtualMachineError e) {
      owner.strand(waiting, failure == null ? e : failure);
      throw e;
    }
  }
}
