package io.concurrentpq.testing;

import java.time.Instant;
import java.util.Collection;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** The tasks whose priority is not 0. Not thread-safe. */
final class RankedTasks {
  private final NavigableMap<Deadline, ManualTask<?>> all = new TreeMap<>(Deadline::byTime);

  /** Exactly those of {@link #all} that come before {@link #dueBound}. */
  private final NavigableMap<Deadline, ManualTask<?>> due = new TreeMap<>(Deadline::byPriority);

  private Deadline dueBound = Deadline.endOf(Instant.MIN);

  void add(ManualTask<?> task) {
    Deadline deadline = task.deadline;
    all.put(deadline, task);
    if (Deadline.byTime(deadline, dueBound) < 0) {
      due.put(deadline, task);
    }
  }

  /** Returns false if the task was not queued. */
  boolean remove(ManualTask<?> task) {
    due.remove(task.deadline);
    return all.remove(task.deadline) != null;
  }

  @Nullable ManualTask<?> earliest() {
    return first(all);
  }

  /** Returns the most urgent task that is due. The time must not go back between calls. */
  @Nullable ManualTask<?> mostUrgent(Instant now) {
    if (all.isEmpty()) {
      return null;
    }
    Deadline bound = Deadline.endOf(now);
    due.putAll(all.subMap(dueBound, bound));
    dueBound = bound;
    return first(due);
  }

  int size() {
    return all.size();
  }

  Collection<ManualTask<?>> tasks() {
    return all.values();
  }

  void clear() {
    all.clear();
    due.clear();
  }

  private static @Nullable ManualTask<?> first(NavigableMap<Deadline, ManualTask<?>> tasks) {
    Map.Entry<Deadline, ManualTask<?>> first = tasks.firstEntry();
    return first == null ? null : first.getValue();
  }
}
