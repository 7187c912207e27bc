package io.concurrentpq.blocking.internal.queue;

import static java.util.Objects.requireNonNull;

import io.concurrentpq.blocking.Ticket;
import io.concurrentpq.partition.internal.Node;

/** A ticket of a {@code BlockingPQ}, and the node of its element. */
public class QueueTicket<E> extends Node<E> implements Ticket<E> {
  final LockedQueue<E> queue;

  public QueueTicket(LockedQueue<E> queue) {
    this.queue = queue;
  }

  @Override
  public final boolean cancel() {
    return queue.change(
        () -> isQueued() && queue.removeAt(queue.elements.positionOf(this)) != null);
  }

  @Override
  public final boolean replace(E element) {
    long key = queue.keyOf(element);
    Admission<E> admission = queue.admission;
    if (admission != null) {
      return admission.replace(this, admission.describe(key, element));
    }
    return queue.change(
        () -> {
          if (!queue.mayReplace(this)) {
            return false;
          }
          queue.elements.replace(this, key, element);
          return true;
        });
  }

  /** Needs the lock. */
  final E element() {
    return requireNonNull(value);
  }

  @Override
  protected void leave() {
    value = null;
  }
}
