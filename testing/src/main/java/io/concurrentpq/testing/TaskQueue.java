package io.concurrentpq.testing;

import static io.concurrentpq.partition.internal.Partition.NOWHERE;
import static java.util.concurrent.TimeUnit.NANOSECONDS;

import io.concurrentpq.partition.internal.ComparingPartition;
import io.concurrentpq.partition.internal.KeyedPartition;
import io.concurrentpq.partition.internal.Partition;
import io.concurrentpq.partition.internal.Scans;
import java.time.Instant;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Tasks in the order of their deadlines. Not thread-safe. */
final class TaskQueue {
  private final Instant start;

  /** Under their nanoseconds from the start, which is much faster than comparing deadlines. */
  private final Partition<ManualTask<?>> keyed = new KeyedPartition<>();

  /** Those too distant for such a key, and periodic ones, which come back out of arrival order. */
  private final Partition<ManualTask<?>> compared =
      ComparingPartition.ofNodes((a, b) -> Deadline.compare((Deadline) a, (Deadline) b));

  TaskQueue(Instant start) {
    this.start = start;
  }

  void add(ManualTask<?> task) {
    Deadline deadline = task.deadline;
    long key =
        task.isPeriodic()
            ? Long.MAX_VALUE
            : NANOSECONDS.convert(Times.between(start, deadline.time()));
    partitionFor(key).add(key, task, deadline);
  }

  /** Returns false if the task was not queued. */
  boolean remove(ManualTask<?> task) {
    Deadline deadline = task.deadline;
    if (!deadline.isQueued()) {
      return false;
    }
    Partition<ManualTask<?>> partition = partitionFor(deadline.key());
    partition.removeAt(partition.positionOf(deadline));
    return true;
  }

  @Nullable ManualTask<?> peek() {
    ManualTask<?> one = first(keyed);
    ManualTask<?> other = first(compared);
    return (one == null || (other != null && other.compareTo(one) < 0)) ? other : one;
  }

  int size() {
    return keyed.size() + compared.size();
  }

  List<ManualTask<?>> toSortedList() {
    Object[] tasks = new Object[size()];
    Scans.copyValues(keyed, tasks, 0);
    Scans.copyValues(compared, tasks, keyed.size());
    return Arrays.stream(tasks).<ManualTask<?>>map(task -> (ManualTask<?>) task).sorted().toList();
  }

  void clear() {
    keyed.clear();
    compared.clear();
  }

  private Partition<ManualTask<?>> partitionFor(long key) {
    return key == Long.MAX_VALUE ? compared : keyed;
  }

  private static @Nullable ManualTask<?> first(Partition<ManualTask<?>> partition) {
    long position = partition.size() == 0 ? NOWHERE : partition.first();
    return position == NOWHERE ? null : partition.valueAt(position);
  }
}
