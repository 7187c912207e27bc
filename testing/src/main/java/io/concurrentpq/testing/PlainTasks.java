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

/** The tasks of priority 0, in the order of their deadlines. Not thread-safe. */
final class PlainTasks {
  private final Instant start;

  /** Keyed by their nanoseconds from the start, which is much faster than comparing deadlines. */
  private final Partition<ManualTask<?>> keyed = new KeyedPartition<>();

  /** Those too distant for such a key, and periodic ones, which come back out of arrival order. */
  private final Partition<ManualTask<?>> compared =
      ComparingPartition.ofNodes((a, b) -> Deadline.byTime((Deadline) a, (Deadline) b));

  PlainTasks(Instant start) {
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

  @Nullable ManualTask<?> earliest() {
    return ManualTask.earlier(first(keyed), first(compared));
  }

  int size() {
    return keyed.size() + compared.size();
  }

  List<ManualTask<?>> tasks() {
    Object[] tasks = new Object[size()];
    Scans.copyValues(keyed, tasks, 0);
    Scans.copyValues(compared, tasks, keyed.size());
    return Arrays.stream(tasks).<ManualTask<?>>map(task -> (ManualTask<?>) task).toList();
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
