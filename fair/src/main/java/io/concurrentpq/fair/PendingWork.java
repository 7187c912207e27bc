package io.concurrentpq.fair;

import org.jspecify.annotations.Nullable;

/**
 * What one call has decided under the lock, and must do once it has left it. It belongs to one
 * thread, and is made before the call changes anything; adding to it cannot fail.
 */
final class PendingWork extends Trampoline.Step {

  /** Whose thread the call is on. */
  enum Host {
    /** The application's, which must not be kept waiting. */
    CALLER,
    /** That of the user's executor, or of the timers. */
    BORROWED,
    /** One of our own, which goes from task to task. */
    OWN
  }

  Host host;

  /** Whether the call has yet to show that it has the stack to set the alarm. */
  boolean mayLackStack;

  /** A task that the executor has brought to this thread, and that has yet to begin. */
  @Nullable Task arrived;

  /** A task that has begun, for this thread to run. */
  @Nullable Task toRun;

  /** The batch of the task that this thread runs. */
  @Nullable TaskBatch batch;

  /** Completes the future of a task that was withdrawn, once its place has been handed on. */
  @Nullable Runnable completion;

  private @Nullable Task firstToStart;
  private @Nullable Task lastToStart;
  private @Nullable Task firstToSettle;
  private @Nullable Task lastToSettle;

  PendingWork(Host host) {
    this.host = host;
  }

  /** Returns whether this thread can run a further task, with no callbacks to delay it. */
  boolean canRunNext() {
    return host == Host.OWN && toRun == null && firstToSettle == null;
  }

  boolean hasToStart() {
    return firstToStart != null;
  }

  boolean hasToSettle() {
    return firstToSettle != null;
  }

  /** Adds a task to hand to the executor. */
  void addToStart(Task task) {
    if (lastToStart == null) {
      firstToStart = task;
    } else {
      lastToStart.nextToStart = task;
    }
    lastToStart = task;
  }

  @Nullable Task pollToStart() {
    Task task = firstToStart;
    if (task != null) {
      firstToStart = task.nextToStart;
      task.nextToStart = null;
      lastToStart = firstToStart == null ? null : lastToStart;
    }
    return task;
  }

  /** Adds a task whose outcome is to be reported. */
  void addToSettle(Task task) {
    if (lastToSettle == null) {
      firstToSettle = task;
    } else {
      lastToSettle.nextToSettle = task;
    }
    lastToSettle = task;
  }

  @Nullable Task pollToSettle() {
    Task task = firstToSettle;
    if (task != null) {
      firstToSettle = task.nextToSettle;
      task.nextToSettle = null;
      lastToSettle = firstToSettle == null ? null : lastToSettle;
    }
    return task;
  }
}
