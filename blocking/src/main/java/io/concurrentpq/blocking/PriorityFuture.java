package io.concurrentpq.blocking;

import java.util.concurrent.Future;

/**
 * The future of a task whose priority can be changed while it waits in a {@link PriorityExecutor}
 * or a {@link PriorityScheduler}.
 *
 * <p>By default, cancelling the future also removes the task from the queue at once. A cancelled
 * task stays queued if the scheduler's {@linkplain PriorityScheduler#setRemoveOnCancelPolicy
 * remove-on-cancel policy} has been turned off, or if a subclass of the executor has wrapped the
 * future in another task.
 *
 * <p>The future is thread-safe, and has the memory consistency effects that {@link Future}
 * specifies.
 *
 * @param <T> the type of the result
 */
public interface PriorityFuture<T> extends Future<T> {

  /**
   * Changes the priority of a task that is waiting in the queue. In an executor, the task goes
   * behind the tasks that already have the new priority. In a scheduler, the task keeps its due
   * time.
   *
   * @param priority the new priority, where smaller is more urgent
   * @return {@code true} if the priority was changed, or {@code false} if the task is not in the
   *     queue, for example because it is running, has completed or has been cancelled
   */
  boolean reprioritize(long priority);
}
