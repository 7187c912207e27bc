package io.concurrentpq.fair;

import io.concurrentpq.fair.internal.Chain;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import org.jspecify.annotations.Nullable;

/**
 * A few tasks of one key, which a thread may run one after another without taking the lock. For
 * tasks of a microsecond, a decision each took as long as the tasks did: it moves the whole queue's
 * state from core to core.
 *
 * <p>The tasks stay in the queue meanwhile. Any call that could be misled by that, or that could
 * change which task is next, first {@linkplain #end ends} the batch and books what has run.
 */
final class TaskBatch extends Chain.Link<TaskBatch> {
  static final int MOST_TASKS = 64;
  static final long LONGEST_NANOS = 100_000;

  private static final int ENDED = -1;

  /** The first has the place. Each hands it to the next. */
  final List<Task> tasks;

  private final long endTime;

  /** The index of the task that has the place, or {@link #ENDED}. */
  private final AtomicInteger current = new AtomicInteger();

  TaskBatch(List<Task> tasks, long endTime) {
    this.tasks = tasks;
    this.endTime = endTime;
  }

  boolean isOpen() {
    return current.get() != ENDED;
  }

  boolean hasNext() {
    int index = current.get();
    return index != ENDED && index + 1 < tasks.size();
  }

  /** Begins the next task on this thread, or returns null if the batch is over. */
  @Nullable Task next(long now) {
    int index = current.get();
    if (index == ENDED || index + 1 == tasks.size() || now >= endTime) {
      return null;
    }
    Task task = tasks.get(index + 1);
    // First, so that whoever ends the batch and finds this task running can interrupt it.
    task.bindToThisThread();
    return current.compareAndSet(index, index + 1) ? task : null;
  }

  /** Lets no further task begin. Returns the index of the last that has. */
  int end() {
    return current.getAndSet(ENDED);
  }
}
