package io.concurrentpq.blocking.internal.scheduler;

import static java.util.Objects.requireNonNull;

import io.concurrentpq.blocking.internal.pages.Timers;
import io.concurrentpq.blocking.internal.pool.PoolQueue;
import io.concurrentpq.blocking.internal.pool.Rejection;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Delayed;
import java.util.concurrent.Future;
import org.jspecify.annotations.Nullable;

/**
 * The queue that a scheduler's {@code getQueue()} returns. A timer that is put back into it keeps
 * its time.
 */
public final class SchedulerQueue extends PoolQueue {
  private final Scheduling scheduling;
  private final Timers timers;

  SchedulerQueue(Scheduling scheduling) {
    super(scheduling);
    this.scheduling = scheduling;
    timers = scheduling.timers;
  }

  @Override
  protected boolean insert(Runnable task, long nanos) throws InterruptedException {
    boolean queued = timers.put(task, timerOf(task), nanos);
    if (queued && scheduling.workers.getPoolSize() == 0) {
      scheduling.ensureWorkerFor(task);
    }
    return queued;
  }

  /** Cancels what {@code DiscardOldestPolicy} drops, or a periodic task would stop unnoticed. */
  @Override
  public @Nullable Runnable poll() {
    Rejection rejection = Rejection.inProgress(this);
    Runnable task = super.poll();
    if (rejection != null && rejection.discardsWhatItPolls() && task instanceof Future<?> dropped) {
      TimedTask.cancelWithinCall(dropped);
    }
    return task;
  }

  @Override
  protected boolean holds(Object wanted) {
    TimedTask<?> timer = ownTimer(wanted);
    return timer == null ? super.holds(wanted) : timers.holds(timer);
  }

  @Override
  protected boolean removeEqual(Object wanted) {
    TimedTask<?> timer = ownTimer(wanted);
    return timer == null ? super.removeEqual(wanted) : timers.remove(timer);
  }

  @Override
  protected int count() {
    return timers.size();
  }

  @Override
  public int capacity() {
    return timers.capacity();
  }

  @Override
  protected List<Runnable> entries() {
    return timers.entries();
  }

  @Override
  protected @Nullable Runnable firstEntry() {
    return timers.timetable.peek();
  }

  @Override
  protected @Nullable Removal removeFirst() {
    FirstDue first = new FirstDue();
    first.entry = removed(timers.timetable.poll());
    return first.entry == null ? null : first;
  }

  @Override
  protected @Nullable Runnable awaitFirst(long nanos) throws InterruptedException {
    return removed(timers.timetable.take(nanos));
  }

  @Override
  protected boolean removeSame(Runnable entry) {
    TimedTask<?> timer = ownTimer(entry);
    return timer == null ? timers.rankedEntries.removeSame(entry) : timers.remove(timer);
  }

  @Override
  protected List<Runnable> removeEach(List<Runnable> entries) {
    List<Runnable> removed = new ArrayList<>(entries.size());
    List<Runnable> toSearchFor = new ArrayList<>();
    for (Runnable entry : entries) {
      TimedTask<?> timer = ownTimer(entry);
      if (timer == null) {
        toSearchFor.add(entry);
      } else if (timers.remove(timer)) {
        removed.add(timer);
      }
    }
    if (!toSearchFor.isEmpty()) {
      removed.addAll(timers.rankedEntries.removeEach(toSearchFor));
    }
    return removed;
  }

  /**
   * Returns this scheduler's timer for a task, or null. It also recognises a decorator that the
   * rejection policy is handling.
   */
  @Nullable TimedTask<?> timerOf(Runnable task) {
    Rejection rejection = task instanceof Delayed ? Rejection.of(this, task) : null;
    return ownTimer(rejection == null ? task : rejection.source());
  }

  private @Nullable TimedTask<?> ownTimer(@Nullable Object task) {
    return task instanceof TimedTask<?> timer && timer.scheduling == scheduling ? timer : null;
  }

  private @Nullable Runnable removed(@Nullable Runnable entry) {
    TimedTask<?> timer = ownTimer(entry);
    if (timer != null && timer.isPeriodic()) {
      timers.markRemoved(timer);
    }
    return entry;
  }

  private final class FirstDue implements Removal {
    private @Nullable Runnable entry;

    @Override
    public Runnable entry() {
      return requireNonNull(entry);
    }

    @Override
    public void undo() {
      timers.restore(entry(), ownTimer(entry));
      scheduling.workers.prestartCoreThread();
    }
  }
}
