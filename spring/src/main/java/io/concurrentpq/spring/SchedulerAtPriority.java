package io.concurrentpq.spring;

import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.concurrent.ScheduledFuture;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.springframework.scheduling.TaskScheduler;
import org.springframework.scheduling.Trigger;

/**
 * Schedules tasks at one priority. It is only a {@link TaskScheduler}, so Spring neither takes its
 * bean for an executor nor finds a method to close it with.
 */
final class SchedulerAtPriority implements TaskScheduler {
  private final Supplier<Clock> clock;

  /** The target is looked up for each task, since the pool and its properties can change. */
  private final Supplier<TaskScheduler> target;

  private final long priority;

  SchedulerAtPriority(Supplier<Clock> clock, Supplier<TaskScheduler> target, long priority) {
    this.clock = clock;
    this.target = target;
    this.priority = priority;
  }

  @Override
  public Clock getClock() {
    return clock.get();
  }

  @Override
  public @Nullable ScheduledFuture<?> schedule(Runnable task, Trigger trigger) {
    return target.get().schedule(task, trigger);
  }

  @Override
  public ScheduledFuture<?> schedule(Runnable task, Instant startTime) {
    return target.get().schedule(task, startTime);
  }

  @Override
  public ScheduledFuture<?> scheduleAtFixedRate(Runnable task, Instant startTime, Duration period) {
    return target.get().scheduleAtFixedRate(task, startTime, period);
  }

  @Override
  public ScheduledFuture<?> scheduleAtFixedRate(Runnable task, Duration period) {
    return target.get().scheduleAtFixedRate(task, period);
  }

  @Override
  public ScheduledFuture<?> scheduleWithFixedDelay(
      Runnable task, Instant startTime, Duration delay) {
    return target.get().scheduleWithFixedDelay(task, startTime, delay);
  }

  @Override
  public ScheduledFuture<?> scheduleWithFixedDelay(Runnable task, Duration delay) {
    return target.get().scheduleWithFixedDelay(task, delay);
  }

  @Override
  public String toString() {
    return "PriorityTaskScheduler at priority " + priority;
  }
}
