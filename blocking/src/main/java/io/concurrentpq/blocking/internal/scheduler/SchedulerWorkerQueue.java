package io.concurrentpq.blocking.internal.scheduler;

import io.concurrentpq.blocking.internal.pages.Timers;
import io.concurrentpq.blocking.internal.pool.PoolQueue;
import io.concurrentpq.blocking.internal.pool.WorkerQueue;
import io.concurrentpq.internal.Backoff;
import java.util.Collection;
import java.util.List;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/** The queue that a scheduler's workers are given. */
final class SchedulerWorkerQueue extends WorkerQueue {
  private final SchedulerQueue shown;
  private final Timers timers;
  private final @Nullable HandOvers handOvers;

  SchedulerWorkerQueue(SchedulerQueue shown, Timers timers, @Nullable HandOvers handOvers) {
    this.shown = shown;
    this.timers = timers;
    this.handOvers = handOvers;
  }

  @Override
  protected PoolQueue shown() {
    return shown;
  }

  @Override
  public @Nullable Runnable poll(long timeout, TimeUnit unit) throws InterruptedException {
    Runnable task = takeDespiteFullHeap(unit.toNanos(timeout));
    return task == null || handOvers == null ? task : handOvers.handingOver(task);
  }

  /** A task that runs elsewhere may be periodic, and then needs a worker again. */
  @Override
  public boolean isEmpty() {
    // In this order, as such a task is back in the queue before it counts as finished.
    return (handOvers == null || handOvers.unfinished() == 0) && super.isEmpty();
  }

  /** For {@code shutdownNow}: what is due, in order, and then the rest. */
  @Override
  public int drainTo(Collection<? super Runnable> target) {
    int due = shown.drainTo(target);
    List<Runnable> rest = shown.extract(task -> true);
    target.addAll(rest);
    return due + rest.size();
  }

  /** Ranking needs memory. A worker that died for lack of it could not be replaced either. */
  private @Nullable Runnable takeDespiteFullHeap(long nanos) throws InterruptedException {
    for (int attempt = Backoff.SPINNING_ATTEMPTS; ; attempt = Backoff.pause(attempt)) {
      try {
        return timers.take(nanos);
      } catch (OutOfMemoryError e) {
        // Every timer is still queued.
      }
    }
  }
}
