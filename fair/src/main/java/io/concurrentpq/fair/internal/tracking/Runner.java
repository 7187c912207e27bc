package io.concurrentpq.fair.internal.tracking;

import static java.util.Objects.requireNonNull;

import io.concurrentpq.internal.Backoff;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.LongSupplier;
import org.jspecify.annotations.Nullable;

/** A thread's visit to run tasks. It lets an interrupt reach a task, and nothing after that. */
public final class Runner {
  private static final int OUTSIDE_TASK = 0;
  private static final int IN_TASK = 1;
  private static final int INTERRUPTING = 2;

  private final AtomicInteger state = new AtomicInteger(OUTSIDE_TASK);
  private @Nullable Thread thread;

  /** Null on a borrowed thread, which runs one task and leaves. */
  final @Nullable Batch batch;

  /** Only one of the executor's own threads goes from task to task. */
  public Runner(boolean isOwnThread) {
    batch = isOwnThread ? new Batch(this) : null;
  }

  /** Begins the task that follows this one in the thread's batch, or returns null. */
  public @Nullable Task nextInBatch(Task last, LongSupplier clock) {
    if (batch == null || !batch.hasNext(clock)) {
      return null;
    }
    // First, so that whoever closes the batch and finds the task running can interrupt it.
    enter();
    Task next = batch.next(last);
    if (next == null) {
      leave();
    }
    return next;
  }

  void enter() {
    thread = Thread.currentThread();
    state.setRelease(IN_TASK);
  }

  /** Notes that the task has returned, and clears the thread's interrupt flag. */
  public void leave() {
    for (int attempt = 0; !state.compareAndSet(IN_TASK, OUTSIDE_TASK); ) {
      attempt = Backoff.pause(attempt);
    }
    Thread.interrupted();
  }

  /** Returns whether this is a visit of the calling thread. */
  public boolean isOnThisThread() {
    return thread == Thread.currentThread();
  }

  /** Interrupts the task, if one is running. */
  public void interrupt() {
    if (state.compareAndSet(IN_TASK, INTERRUPTING)) {
      try {
        requireNonNull(thread).interrupt();
      } catch (RuntimeException e) {
        // A thread may refuse. The other tasks must still be interrupted.
      } finally {
        state.set(IN_TASK);
      }
    }
  }
}
