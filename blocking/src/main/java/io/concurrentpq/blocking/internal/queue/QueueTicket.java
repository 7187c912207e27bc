package io.concurrentpq.blocking.internal.queue;

import static java.util.Objects.requireNonNull;

import io.concurrentpq.blocking.Ticket;
import io.concurrentpq.partition.internal.Node;

/** A ticket of a {@code BlockingPQ}, and the node of its element. */
public class QueueTicket<E> extends Node<E> implements Ticket<E> {
  final Monitor<E> monitor;

  public QueueTicket(Monitor<E> monitor) {
    this.monitor = monitor;
  }

  @Override
  public final boolean cancel() {
    return monitor.change(
        () -> isQueued() && monitor.removeAt(monitor.elements.placeOf(this)) != null);
  }

  @Override
  public final boolean replace(E element) {
    long key = monitor.keyOf(element);
    Admission<E> admission = monitor.admission;
    if (admission != null) {
      return admission.replace(this, admission.describe(key, element));
    }
    return monitor.change(
        () -> {
          if (!monitor.mayReplace(this)) {
            return false;
          }
          monitor.elements.replace(this, key, element);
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
