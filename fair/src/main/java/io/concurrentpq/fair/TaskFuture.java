package io.concurrentpq.fair;

import static java.util.Objects.requireNonNull;

import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** A task's future. Whoever completes it early takes the task out of the queue. */
final class TaskFuture<T> extends CompletableFuture<T> {

  /** The executor's side of an early completion. */
  interface Owner {
    /**
     * Returns true if the task was waiting, and now never runs. It then runs the completion before
     * any other task that it runs on this thread.
     */
    boolean withdraw(Task task, @Nullable Runnable completion);

    /** Lets go of a withdrawn task whose future is done. */
    void forget(Task task);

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

  @Override
  @SuppressWarnings("FutureReturnValueIgnored")
  public CompletableFuture<T> completeAsync(Supplier<? extends T> supplier, Executor executor) {
    super.completeAsync(supplier, executor).whenComplete((value, failure) -> withdraw());
    return this;
  }

  @Override
  public void obtrudeValue(@Nullable T value) {
    super.obtrudeValue(value);
    withdraw();
  }

  @Override
  public void obtrudeException(Throwable failure) {
    super.obtrudeException(requireNonNull(failure, "failure is null"));
    withdraw();
  }

  /** Completes it for the executor. After an error, a second call runs the remaining callbacks. */
  @SuppressWarnings("unchecked")
  boolean settle(@Nullable Object value, @Nullable Throwable failure) {
    task = null;
    return failure == null ? super.complete((T) value) : super.completeExceptionally(failure);
  }

  /** For the ways of completing it that do not go through {@link #complete}. */
  private void withdraw() {
    Task waiting = task;
    if (waiting != null && owner.withdraw(waiting, null)) {
      task = null;
      owner.forget(waiting);
    }
  }

  /** Withdraws first, so that callbacks find the room that the task has left. */
  private boolean completeEarly(@Nullable T value, @Nullable Throwable failure) {
    Task waiting = task;
    Completion completion = new Completion(value, failure);
    if (waiting == null || !owner.withdraw(waiting, completion)) {
      return settle(value, failure);
    }
    boolean won;
    try {
      won = settle(value, failure) || completion.won;
    } catch (VirtualMachineError e) {
      owner.strand(waiting, failure == null ? e : failure);
      throw e;
    }
    owner.forget(waiting);
    return won;
  }

  /** An attempt to complete it, which throws nothing. */
  private final class Completion implements Runnable {
    private final @Nullable T value;
    private final @Nullable Throwable failure;
    boolean won;

    Completion(@Nullable T value, @Nullable Throwable failure) {
      this.value = value;
      this.failure = failure;
    }

    @Override
    public void run() {
      try {
        won = settle(value, failure);
      } catch (VirtualMachineError e) {
        // completeEarly tries again, and has a caller to tell.
      }
    }
  }
}
