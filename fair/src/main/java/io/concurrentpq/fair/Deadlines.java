package io.concurrentpq.fair;

import static io.concurrentpq.fair.internal.FairQueue.NEVER;

import io.concurrentpq.fair.internal.Chain;
import org.jspecify.annotations.Nullable;

/**
 * The tasks that can expire, earliest first. All may wait equally long, so that is their order of
 * arrival. The tracker's lock guards it.
 */
final class Deadlines {
  private final Chain<Chain.Ref<Task>> chain = new Chain<>();

  /** A task's place in the order of expiry. */
  static final class Deadline extends Chain.Ref<Task> {
    final long time;

    Deadline(Task task, long time) {
      super(task);
      this.time = time;
    }
  }

  /** Takes one that the caller has made, so that it cannot fail. */
  void add(Deadline deadline) {
    deadline.value.deadline = deadline;
    chain.append(deadline);
  }

  /** Removes the task's deadline, if it has one. */
  void clear(Task task) {
    if (task.deadline != null) {
      chain.unlink(task.deadline);
      task.deadline = null;
    }
  }

  /** Returns the time of the first, or never. */
  long earliest() {
    return chain.first() instanceof Deadline first ? first.time : NEVER;
  }

  @Nullable Task firstExpired(long now) {
    return (chain.first() instanceof Deadline first && first.time <= now) ? first.value : null;
  }
}
