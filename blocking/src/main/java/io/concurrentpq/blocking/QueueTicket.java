package io.concurrentpq.blocking;

import io.concurrentpq.bgpq.internal.SlotHandle;
import org.jspecify.annotations.Nullable;

/** A ticket. The queue's lock guards its fields, of which each kind of store uses one. */
final class QueueTicket<E> implements Ticket<E> {
  static final int GONE = -1;

  private final Monitor<E> monitor;

  int slot = GONE;
  @Nullable SlotHandle<E> handle;

  QueueTicket(Monitor<E> monitor) {
    this.monitor = monitor;
  }

  @Override
  public boolean cancel() {
    Store<E> store = monitor.enter();
    try {
      return store.cancel(this);
    } finally {
      monitor.exit();
    }
  }

  @Override
  public boolean replace(E element) {
    long key = monitor.keyOf(element);
    Store<E> store = monitor.enter();
    try {
      return store.replace(this, key, element);
    } finally {
      monitor.exit();
    }
  }
}
