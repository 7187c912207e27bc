package io.concurrentpq.testing;

import com.google.errorprone.annotations.concurrent.GuardedBy;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.locks.Condition;
import java.util.concurrent.locks.ReentrantLock;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/** Holds the current time, the queued tasks and the shutdown state. It does not run tasks. */
final class Timeline {
  /*
   * Invariant: the time never goes back, and stays before NEVER. A task is queued at most once, under
   * its own deadline. After a shutdown no periodic task is queued, and after a stop none at all.
   *
   * One lock guards every field and each task's deadline, and every call takes effect under it. It
   * is taken inside Driver's lock, never around it, and no user's code runs under it. It is reentrant
   * because cancelling a task comes back to remove it.
   *
   * A delay is added to the time under the lock, and the time moves in the same step that finds
   * nothing due before it. So a task from another thread is never passed over.
   */

  private final ReentrantLock lock = new ReentrantLock();
  private final Condition changed = lock.newCondition();

  @GuardedBy("lock")
  private final TaskQueue queue;

  private volatile Instant now;
  private volatile boolean shutdown;
  private volatile boolean stopped;

  @GuardedBy("lock")
  private long arrivals;

  /** More than one while a task is in {@code invokeAll} or {@code invokeAny}. */
  @GuardedBy("lock")
  private int running;

  @GuardedBy("lock")
  private @Nullable Thread runner;

  Timeline(Instant start) {
    now = start;
    queue = new TaskQueue(start);
  }

  Instant now() {
    return now;
  }

  void add(ManualTask<?> task, long priority, long delayNanos) {
    lock.lock();
    try {
      if (shutdown) {
        throw new RejectedExecutionException("the ManualScheduler has been shut down");
      }
      enqueue(task, new Deadline(Times.after(now, delayNanos), priority, arrivals++));
    } finally {
      lock.unlock();
    }
  }

  /** Queues the next run of a periodic task, or cancels it after a shutdown. */
  void repeat(ManualTask<?> task) {
    lock.lock();
    try {
      if (shutdown) {
        task.cancel(false);
      } else if (!task.isDone()) {
        // It is still queued if the user has called run().
        remove(task);
        enqueue(task, task.rescheduled ? task.deadline : task.deadline.movedTo(task.nextRun(now)));
        task.rescheduled = false;
      }
    } finally {
      lock.unlock();
    }
  }

  /** Moves a waiting task, or sets the next run of a periodic task that is running. */
  boolean reschedule(ManualTask<?> task, long delayNanos) {
    lock.lock();
    try {
      if (task.isDone() || (task.isPeriodic() && shutdown)) {
        return false;
      }
      Deadline moved =
          new Deadline(Times.after(now, delayNanos), task.deadline.priority(), arrivals++);
      if (queue.remove(task)) {
        enqueue(task, moved);
      } else if (task.isPeriodic()) {
        task.deadline = moved;
        task.rescheduled = true;
      } else {
        return false;
      }
      return true;
    } finally {
      lock.unlock();
    }
  }

  /** Returns false if the task is not waiting. */
  boolean reprioritize(ManualTask<?> task, long priority) {
    lock.lock();
    try {
      if (task.isDone() || !queue.remove(task)) {
        return false;
      }
      enqueue(task, new Deadline(task.deadline.time(), priority, arrivals++));
      return true;
    } finally {
      lock.unlock();
    }
  }

  void remove(ManualTask<?> task) {
    lock.lock();
    try {
      if (queue.remove(task)) {
        changed.signalAll();
      }
    } finally {
      lock.unlock();
    }
  }

  /**
   * Moves the time to the earliest deadline, and takes the most urgent task that is due then. If no
   * task is due by the limit, it moves the time to the limit and returns null. The caller runs the
   * task, and then calls {@link #finish}.
   */
  @Nullable ManualTask<?> start(Instant limit) {
    lock.lock();
    try {
      ManualTask<?> earliest = queue.earliest();
      if (earliest == null || earliest.deadline.time().isAfter(limit)) {
        moveTo(limit);
        return null;
      }
      moveTo(earliest.deadline.time());
      ManualTask<?> task = queue.next(earliest, now);
      queue.remove(task);
      running++;
      runner = Thread.currentThread();
      return task;
    } finally {
      lock.unlock();
    }
  }

  /** Once this has returned, {@link #stop} no longer interrupts the thread for that task. */
  void finish() {
    lock.lock();
    try {
      if (--running == 0) {
        runner = null;
        changed.signalAll();
      }
    } finally {
      lock.unlock();
    }
  }

  void moveTo(Instant time) {
    lock.lock();
    try {
      if (time.isAfter(now)) {
        now = time;
      }
    } finally {
      lock.unlock();
    }
  }

  /** Returns {@link Times#NEVER} if nothing will run. */
  Instant nextDeadline() {
    lock.lock();
    try {
      ManualTask<?> task = queue.earliest();
      return task == null ? Times.NEVER : task.deadline.time();
    } finally {
      lock.unlock();
    }
  }

  /** Returns the queued tasks in order. */
  List<ManualTask<?>> pending() {
    lock.lock();
    try {
      return queue.inOrder(now);
    } finally {
      lock.unlock();
    }
  }

  int size() {
    lock.lock();
    try {
      return queue.size();
    } finally {
      lock.unlock();
    }
  }

  void shutdown() {
    lock.lock();
    try {
      if (!shutdown) {
        shutdown = true;
        pending().stream().filter(ManualTask::isPeriodic).forEach(task -> task.cancel(false));
        changed.signalAll();
      }
    } finally {
      lock.unlock();
    }
  }

  /** Shuts down, interrupts the task that runs, and returns those that were queued. */
  List<Runnable> stop() {
    lock.lock();
    try {
      List<Runnable> unrun = new ArrayList<>(pending());
      queue.clear();
      shutdown = true;
      stopped = true;
      if (runner != null) {
        runner.interrupt();
      }
      changed.signalAll();
      return unrun;
    } finally {
      lock.unlock();
    }
  }

  boolean isShutdown() {
    return shutdown;
  }

  boolean isStopped() {
    return stopped;
  }

  boolean isTerminated() {
    lock.lock();
    try {
      return shutdown && running == 0 && queue.size() == 0;
    } finally {
      lock.unlock();
    }
  }

  /**
   * Waits in real time for a condition on the tasks or the shutdown state, and returns whether it
   * holds.
   */
  boolean await(BooleanSupplier fact, long nanos) throws InterruptedException {
    lock.lock();
    try {
      for (long left = nanos; !fact.getAsBoolean(); left = changed.awaitNanos(left)) {
        if (left <= 0) {
          return false;
        }
      }
      return true;
    } finally {
      lock.unlock();
    }
  }

  @GuardedBy("lock")
  private void enqueue(ManualTask<?> task, Deadline deadline) {
    task.deadline = deadline;
    queue.add(task);
    changed.signalAll();
  }
}
