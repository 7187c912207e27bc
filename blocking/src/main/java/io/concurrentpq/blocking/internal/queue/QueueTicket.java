package io.concurrentpq.blocking.internal.queue;

import static java.util.Objects.requireNonNull;

import io.concurrentpq.blocking.Ticket;
import io.concurrentpq.internal.StackCheck;
import io.concurrentpq.partition.internal.Node;

/** A ticket of a {@code BlockingPQ}, which is also the node of its element. */
public class QueueTicket<E> extends Node<E> implements Ticket<E> {
  private final LockedQueue<E> queue;

  QueueTicket(LockedQueue<E> queue) {
    this.queue = queue;
  }

  @Override
  public final boolean cancel() {
    StackCheck.ensureRoom();
    return queue.cancel(this);
  }

  @Override
  public final boolean replace(E element) {
    StackCheck.ensureRoom();
    return queue.replace(this, element);
  }

  /** Returns the queued element. The caller holds the queue's lock. */
  final E element() {
    return requireNonNull(value);
  }

  @Override
  protected void leave() {
    value = null;
  }
}
