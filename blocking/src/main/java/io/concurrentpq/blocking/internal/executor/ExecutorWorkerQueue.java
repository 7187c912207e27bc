package io.concurrentpq.blocking.internal.executor;

import static java.util.Objects.requireNonNull;

import io.concurrentpq.blocking.internal.pool.WorkerQueue;
import io.concurrentpq.internal.Wrapping;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** The queue that the JDK's pool is given. It takes a task's priority from its submission. */
public final class ExecutorWorkerQueue extends WorkerQueue {
  private final ReadyTasks tasks;
  private @Nullable ExecutorQueue shown;

  public ExecutorWorkerQueue(ReadyTasks tasks) {
    this.tasks = tasks;
  }

  /**
   * Creates the queue that users see. The pool calls this once, from its constructor: this queue
   * must exist before the pool, and that one after it.
   */
  public ExecutorQueue show(
      Wrapping wrapping,
      @Nullable Consumer<? super Runnable> evictionListener,
      ExecutorState pool) {
    shown = new ExecutorQueue(tasks, wrapping, evictionListener, pool);
    return shown;
  }

  @Override
  protected ExecutorQueue shown() {
    return requireNonNull(shown);
  }

  @Override
  public boolean offer(Runnable entry) {
    Submission submission = Submission.inProgress(shown());
    return submission == null ? super.offer(entry) : submission.offer(entry);
  }

  /** Within {@code execute}, the pool takes back a task that has raced a shutdown. */
  @Override
  public boolean remove(@Nullable Object task) {
    Submission submission = Submission.inProgress(shown());
    if (submission != null && submission.hasTurnedAway(task)) {
      return false;
    }
    return (submission != null && submission.hasQueued(task))
        ? submission.withdraw()
        : super.remove(task);
  }

  @Override
  protected @Nullable Runnable awaitTask(long nanos) throws InterruptedException {
    return tasks.take(nanos);
  }
}
