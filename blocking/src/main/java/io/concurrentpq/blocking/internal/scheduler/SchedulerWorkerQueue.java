package io.concurrentpq.blocking.internal.scheduler;

import io.concurrentpq.blocking.internal.pool.PoolQueue;
import io.concurrentpq.blocking.internal.pool.WorkerQueue;
import io.concurrentpq.blocking.internal.timer.Timetable;
import io.concurrentpq.internal.StackCheck;
import java.util.Collection;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The queue that a scheduler's workers are given. */
final class SchedulerWorkerQueue extends WorkerQueue {
  private final SchedulerQueue shown;
  private final Timetable<Runnable> timetable;
  private final @Nullable HandOvers handOvers;

  SchedulerWorkerQueue(
      SchedulerQueue shown, Timetable<Runnable> timetable, @Nullable HandOvers handOvers) {
    this.shown = shown;
    this.timetable = timetable;
    this.handOvers = handOvers;
  }

  @Override
  protected PoolQueue shown() {
    return shown;
  }

  @Override
  protected @Nullable Runnable awaitTask(long nanos) throws InterruptedException {
    return handOvers == null ? timetable.take(nanos) : handOvers.take(timetable, nanos);
  }

  /**
   * Also counts tasks that are running on the {@code runOn} executor, because a periodic one will
   * need a worker again.
   */
  @Override
  public boolean isEmpty() {
    // The active count is read first, because a periodic task is queued again before it stops being
    // active.
    return (handOvers == null || handOvers.active() == 0) && super.isEmpty();
  }

  /** Drains the queue for {@code shutdownNow}: first the due tasks in order, and then the rest. */
  @Override
  public int drainTo(Collection<? super Runnable> target) {
    StackCheck.ensureRoom();
    int due = shown.drain(target, Integer.MAX_VALUE);
    List<Runnable> rest = shown.extract(task -> true);
    target.addAll(rest);
    return due + rest.size();
  }
}
