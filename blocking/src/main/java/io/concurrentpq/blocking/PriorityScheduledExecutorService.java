package io.concurrentpq.blocking;

import java.time.Duration;
import java.util.concurrent.Callable;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.ScheduledExecutorService;

/**
 * A {@link ScheduledExecutorService} whose tasks have priorities. Code that depends on this
 * interface can run on a {@link PriorityScheduler} in production, and on the {@code
 * ManualScheduler} of {@code concurrentpq-testing} in its tests.
 *
 * <p>No task starts before it is due. Among the tasks that are due, the one with the smallest
 * priority starts first, then the one that was due earliest, then the first to arrive. Every {@code
 * long} is a valid priority, and the inherited methods use 0. A priority never interrupts a task
 * that has started.
 *
 * <p>A negative delay counts as zero, and a delay of {@link Long#MAX_VALUE} nanoseconds or more
 * means never. Every method throws {@link NullPointerException} for a null argument.
 *
 * <p>Implementations have the memory consistency effects that {@link
 * java.util.concurrent.ExecutorService} specifies.
 */
public interface PriorityScheduledExecutorService extends ScheduledExecutorService {

  /**
   * Schedules a task that returns a value.
   *
   * @param <T> the type of the result
   * @param priority the priority of the task once it is due, where smaller is more urgent
   * @param task the task to run
   * @param delay the time from now until the task is due
   * @return a future for the result, which can also change the task's time and priority
   * @throws RejectedExecutionException if the task cannot be scheduled
   */
  <T> ScheduledTask<T> schedule(long priority, Callable<T> task, Duration delay);

  /**
   * Schedules a task that runs once.
   *
   * @param priority the priority of the task once it is due, where smaller is more urgent
   * @param task the task to run
   * @param delay the time from now until the task is due
   * @return a future whose result is null, which can also change the task's time and priority
   * @throws RejectedExecutionException if the task cannot be scheduled
   */
  ScheduledTask<?> schedule(long priority, Runnable task, Duration delay);

  /**
   * Schedules a task that is due once in every period, however long its runs take. Runs never
   * overlap, so a slow run makes the next one late. By default they go on until the task throws or
   * is cancelled, or the scheduler is shut down.
   *
   * @param priority the priority of each run once it is due, where smaller is more urgent
   * @param task the task to run
   * @param delay the time from now until the first run is due
   * @param period the time from when one run is due until the next is due
   * @return a future that never completes normally, and can change the task's time and priority
   * @throws IllegalArgumentException if the period is zero or negative
   * @throws RejectedExecutionException if the task cannot be scheduled
   */
  ScheduledTask<?> scheduleAtFixedRate(
      long priority, Runnable task, Duration delay, Duration period);

  /**
   * Schedules a task that is due again a fixed time after each run has ended. By default the runs
   * go on until the task throws or is cancelled, or the scheduler is shut down.
   *
   * @param priority the priority of each run once it is due, where smaller is more urgent
   * @param task the task to run
   * @param delay the time from now until the first run is due
   * @param gap the time from the end of one run until the next is due
   * @return a future that never completes normally, and can change the task's time and priority
   * @throws IllegalArgumentException if the gap is zero or negative
   * @throws RejectedExecutionException if the task cannot be scheduled
   */
  ScheduledTask<?> scheduleWithFixedDelay(
      long priority, Runnable task, Duration delay, Duration gap);

  /**
   * Returns a view that gives one priority to every task, for code that takes a standard executor.
   * Shutting the view down shuts this scheduler down.
   *
   * @param priority the priority of every task that is submitted through the view
   * @return the view
   */
  ScheduledExecutorService atPriority(long priority);
}
