package io.concurrentpq.blocking;

import static java.util.concurrent.TimeUnit.NANOSECONDS;

import io.concurrentpq.blocking.internal.pool.Workers;
import io.concurrentpq.blocking.internal.queue.Settings;
import io.concurrentpq.blocking.internal.timer.Clock;
import io.concurrentpq.blocking.internal.timer.KeyedTimetable;
import java.util.concurrent.Delayed;
import org.jspecify.annotations.Nullable;

/** The queue of a {@link PriorityScheduler}. */
final class TimerQueue extends DelayPQ<Runnable> {
  final KeyedTimetable<Runnable> timetable;

  /** Bounds only what the scheduler is newly given. */
  volatile int capacity = Settings.UNBOUNDED;

  TimerQueue(Clock clock) {
    this(
        new KeyedTimetable<>(
            clock,
            task -> clock.in(task instanceof Delayed delayed ? delayed.getDelay(NANOSECONDS) : 0),
            task -> 0));
  }

  private TimerQueue(KeyedTimetable<Runnable> timetable) {
    super(timetable);
    this.timetable = timetable;
  }

  /** A rejection policy may hand a task back this way. It keeps its time and priority. */
  @Override
  public boolean offer(Runnable task) {
    if (task instanceof TimedTask<?> own && own.isOf(timetable)) {
      return own.enter(capacity);
    }
    return task == Workers.NUDGE || super.offer(task);
  }

  @Override
  public boolean remove(@Nullable Object task) {
    return (task instanceof TimedTask<?> own && own.isOf(timetable))
        ? own.leaveQueue()
        : super.remove(task);
  }

  @Override
  public int remainingCapacity() {
    int bound = capacity;
    return bound == Settings.UNBOUNDED ? bound : Math.max(0, bound - size());
  }
}
