package io.concurrentpq.blocking;

import java.time.Duration;
import java.util.concurrent.ScheduledFuture;

/**
 * The future of a task in a {@link PriorityScheduler}, whose time and priority can be changed while
 * it waits. A periodic task waits again after each run.
 *
 * @param <T> the type of the result
 */
public interface ScheduledTask<T> extends ScheduledFuture<T>, PriorityFuture<T> {

  /**
   * Makes a waiting task due this long from now. Later runs at a fixed rate count from that time. A
   * periodic task that is running has its next run then. Returns false once a single run has
   * started, and if the task has ended, been cancelled or been removed from the queue. After a
   * shutdown it also returns false, and changes nothing, if the policies would not keep the task at
   * that time. If they drop delayed tasks, it may refuse any single run while the shutdown lasts.
   */
  boolean reschedule(Duration delay);
}
