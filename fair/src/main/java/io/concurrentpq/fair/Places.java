package io.concurrentpq.fair;

import io.concurrentpq.fair.Task.State;
import io.concurrentpq.fair.internal.Chain;
import io.concurrentpq.fair.internal.FairQueue;

/**
 * Gives places to queued tasks, and takes back what a task holds if it will not run. The tracker's
 * lock guards it.
 */
final class Places {
  private final Settings settings;
  private final FairQueue<Task> queue;
  private final Chain<Task> departed;
  private final Deadlines deadlines;
  private final OpenBatches batches;

  Places(
      Settings settings,
      FairQueue<Task> queue,
      Chain<Task> departed,
      Deadlines deadlines,
      OpenBatches batches) {
    this.settings = settings;
    this.queue = queue;
    this.departed = departed;
    this.deadlines = deadlines;
    this.batches = batches;
  }

  boolean anyIsFree() {
    return queue.places() < settings.concurrency();
  }

  /** Drops what has expired, and gives each free place to a task that may start. */
  void fill(PendingWork pending) {
    expire(pending);
    queue.wake();
    while (anyIsFree()) {
      Task task = queue.take();
      if (task == null) {
        return;
      }
      departed.append(task);
      if (pending.canRunNext()) {
        runHere(task, pending);
        // Not in begin: a hold or a new key may have come while that task was on its way.
        pending.batch = settings.allowsBatches() ? batches.open(task) : null;
      } else {
        task.state = State.PLACED;
        pending.addToStart(task);
      }
    }
  }

  void runHere(Task task, PendingWork pending) {
    task.state = State.RUNNING;
    task.bindToThisThread();
    deadlines.clear(task);
    queue.begin(task);
    pending.toRun = task;
  }

  /** Takes out a task that will not run, and has its outcome reported. */
  void drop(Task task, State reason, PendingWork pending) {
    detach(task);
    task.state = reason;
    departed.append(task);
    pending.addToSettle(task);
  }

  /** Frees all that a task holds before it begins. */
  void detach(Task task) {
    deadlines.clear(task);
    if (task.state == State.QUEUED) {
      queue.remove(task);
    } else {
      queue.release(task);
      departed.unlink(task);
    }
  }

  private void expire(PendingWork pending) {
    long now = queue.now();
    if (deadlines.earliest() <= now) {
      batches.endAll();
    }
    for (Task task = deadlines.firstExpired(now);
        task != null;
        task = deadlines.firstExpired(now)) {
      drop(task, State.EXPIRED, pending);
    }
  }
}
