package io.concurrentpq.blocking;

import java.time.Duration;
import java.util.concurrent.ScheduledFuture;

/**
 * The future of a scheduled task whose due time and priority can be changed while it waits.
 *
 * <pre>{@code
 * ScheduledTask<?> timeout = scheduler.schedule(0, this::disconnect, Duration.ofSeconds(30));
 * // Each time a message arrives:
 * timeout.reschedule(Duration.ofSeconds(30));
 * }</pre>
 *
 * <p>A periodic task returns to the queue after each run, so the same future controls all its runs.
 * The future is thread-safe.
 *
 * @param <T> the type of the result
 * @see PriorityScheduler
 */
public interface ScheduledTask<T> extends ScheduledFuture<T>, PriorityFuture<T> {

  /**
   * Makes the task due after the given delay, measured from now. If the task repeats at a fixed
   * rate, its later runs are counted from the new time.
   *
   * <p>If the task is periodic and is running, this method sets the time of its next run. A task
   * can therefore implement back-off or jitter by rescheduling itself.
   *
   * <p>After the scheduler has been shut down, this method changes nothing and returns {@code
   * false} if the shutdown policies would not keep the task at the new time. If those policies
   * cancel delayed tasks, it may return {@code false} for any one-shot task while {@code
   * shutdown()} is in progress.
   *
   * @param delay the time from now until the task is due; a negative delay counts as zero
   * @return {@code true} if the task was rescheduled, or {@code false} if it is a one-shot task
   *     that has started, or if it has completed, been cancelled or been removed from the queue
   */
  boolean reschedule(Duration delay);
}
