package io.concurrentpq.testing;

import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The tasks that wait. Those of priority 0, which are usually all, are kept apart because their
 * order does not depend on the present time. Not thread-safe.
 */
final class TaskQueue {
  private final PlainTasks plain;
  private final RankedTasks ranked = new RankedTasks();

  TaskQueue(Instant start) {
    plain = new PlainTasks(start);
  }

  void add(ManualTask<?> task) {
    if (task.deadline.priority() == 0) {
      plain.add(task);
    } else {
      ranked.add(task);
    }
  }

  /** Returns false if the task was not queued. */
  boolean remove(ManualTask<?> task) {
    return task.deadline.priority() == 0 ? plain.remove(task) : ranked.remove(task);
  }

  /** Returns a task with the earliest deadline, whatever its priority. */
  @Nullable ManualTask<?> earliest() {
    return ManualTask.earlier(plain.earliest(), ranked.earliest());
  }

  /** Returns the task to start at this time, given the {@link #earliest} one, which is due. */
  ManualTask<?> next(ManualTask<?> earliest, Instant now) {
    ManualTask<?> urgent = ranked.mostUrgent(now);
    if (urgent == null) {
      return earliest;
    }
    ManualTask<?> other = urgent.deadline.priority() > 0 ? plain.earliest() : null;
    return other == null || other.deadline.time().isAfter(now) ? urgent : other;
  }

  int size() {
    return plain.size() + ranked.size();
  }

  /** Returns the tasks in the order in which they would start, if none of them took any time. */
  List<ManualTask<?>> inOrder(Instant now) {
    List<ManualTask<?>> tasks = new ArrayList<>(plain.tasks());
    tasks.addAll(ranked.tasks());
    tasks.sort(
        Comparator.comparing((ManualTask<?> task) -> Times.later(task.deadline.time(), now))
            .thenComparing(task -> task.deadline, Deadline::byPriority));
    return tasks;
  }

  void clear() {
    plain.clear();
    ranked.clear();
  }
}
