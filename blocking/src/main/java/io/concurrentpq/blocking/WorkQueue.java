package io.concurrentpq.blocking;

import static java.util.Objects.requireNonNull;
import static java.util.concurrent.TimeUnit.MILLISECONDS;
import static java.util.concurrent.TimeUnit.NANOSECONDS;

import io.concurrentpq.blocking.internal.pool.Command;
import io.concurrentpq.blocking.internal.pool.Priorities;
import io.concurrentpq.blocking.internal.pool.PriorityTask;
import io.concurrentpq.blocking.internal.pool.Workers;
import io.concurrentpq.blocking.internal.queue.Options;
import io.concurrentpq.blocking.internal.queue.QueueTicket;
import io.concurrentpq.blocking.internal.queue.Settings;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/** The queue of a {@link PriorityExecutor}. It holds the callers' own tasks, under their keys. */
final class WorkQueue extends BlockingPQ<Runnable> {

  /** A pool's last thread polls until the queue is empty, so a pause must not let it spin. */
  private static final long SHORTEST_PAUSED_POLL = MILLISECONDS.toNanos(100);

  final transient Priorities priorities;

  WorkQueue(Priorities priorities, int capacity) {
    super(new Settings<>(null, priorities::keyOf, capacity, true, Options.none()));
    this.priorities = priorities;
  }

  @Override
  public boolean offer(Runnable task) {
    if (task instanceof Command command) {
      long key = priorities.key(command.priority());
      return monitor().offer(key, command.task(), ticketFor(command.task()));
    }
    requireNonNull(task, "task is null");
    return task == Workers.NUDGE
        || settle(task, monitor().offer(priorities.keyOf(task), task, ticketFor(task)));
  }

  @Override
  boolean insertWhenThereIsRoom(Runnable task, long nanos) throws InterruptedException {
    return settle(task, monitor().put(priorities.keyOf(task), task, ticketFor(task), nanos));
  }

  @Override
  public @Nullable Runnable poll(long timeout, TimeUnit unit) throws InterruptedException {
    long least = monitor().paused ? SHORTEST_PAUSED_POLL : 0;
    return super.poll(Math.max(unit.toNanos(timeout), least), NANOSECONDS);
  }

  @Override
  public boolean remove(@Nullable Object wanted) {
    Object task = wanted instanceof Command command ? command.task() : wanted;
    return (task instanceof PriorityTask<?> own && own.isOf(this) && own.leaveQueue())
        || super.remove(task);
  }

  private boolean settle(Runnable task, boolean queued) {
    if (queued) {
      priorities.forget(task);
    }
    return queued;
  }

  private @Nullable QueueTicket<Runnable> ticketFor(Runnable task) {
    if (!(task instanceof PriorityTask<?> own) || !own.isOf(this)) {
      return null;
    }
    QueueTicket<Runnable> ticket = new QueueTicket<>(monitor());
    own.ticket = ticket;
    return ticket;
  }
}
