package io.concurrentpq.fair;

import io.concurrentpq.fair.Task.State;
import io.concurrentpq.fair.internal.Chain;
import io.concurrentpq.fair.internal.FairQueue;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Opens each {@link TaskBatch}, and as it ends, records which of its tasks have run. The tracker's
 * lock guards it.
 */
final class OpenBatches {
  private final Chain<TaskBatch> batches = new Chain<>();
  private final FairQueue<Task> queue;
  private final Chain<Task> departed;
  private final Deadlines deadlines;

  OpenBatches(FairQueue<Task> queue, Chain<Task> departed, Deadlines deadlines) {
    this.queue = queue;
    this.departed = departed;
    this.deadlines = deadlines;
  }

  boolean isEmpty() {
    return batches.first() == null;
  }

  /** Opens a batch that starts with a running task. Returns null if it has to run alone. */
  @Nullable TaskBatch open(Task first) {
    Task next = queue.nextOfKey(first);
    if (next == null || first.async) {
      return null;
    }
    TaskBatch batch;
    try {
      List<Task> tasks = new ArrayList<>(TaskBatch.MOST_TASKS);
      tasks.add(first);
      while (next != null && !next.async && tasks.size() < TaskBatch.MOST_TASKS) {
        tasks.add(next);
        next = next.next();
      }
      batch =
          new TaskBatch(
              tasks, Math.min(queue.after(TaskBatch.LONGEST_NANOS), deadlines.earliest()));
    } catch (OutOfMemoryError e) {
      return null;
    }
    batches.append(batch);
    return batch;
  }

  void endAll() {
    for (TaskBatch batch = batches.first(); batch != null; batch = batches.first()) {
      end(batch);
    }
  }

  /** Gives the batch's place to the last task that has begun, and forgets those before it. */
  void end(TaskBatch batch) {
    if (!batch.isOpen()) {
      return;
    }
    batches.unlink(batch);
    int last = batch.end();
    departed.unlink(batch.tasks.get(0));
    for (int i = 1; i <= last; i++) {
      Task ended = batch.tasks.get(i - 1);
      Task begun = batch.tasks.get(i);
      queue.passPlace(ended, begun);
      deadlines.clear(begun);
      ended.state = State.DONE;
      begun.state = State.RUNNING;
    }
    departed.append(batch.tasks.get(last));
  }
}
