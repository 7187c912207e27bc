package io.concurrentpq.blocking;

import java.util.concurrent.Future;

/**
 * The future of a task in a {@link PriorityExecutor} or a {@link PriorityScheduler}. Cancelling it
 * takes the task out of the queue at once.
 *
 * @param <T> the type of the result
 */
public interface PriorityFuture<T> extends Future<T> {

  /**
   * Gives a waiting task a new priority, behind others that already have it. Returns false if the
   * task is not waiting: it has started, ended or been cancelled.
   */
  boolean reprioritize(long priority);
}
