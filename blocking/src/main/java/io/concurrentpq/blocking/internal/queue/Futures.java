package io.concurrentpq.blocking.internal.queue;

import static java.util.Objects.requireNonNull;

import org.jspecify.annotations.Nullable;

/**
 * Serves the futures in a queue's line of takers. The queue's lock guards it. It allocates nothing,
 * as it must work on a full heap.
 */
final class Futures<E> {
  /*
   * A thread is usually only woken, and fetches what is first by then. But a future gets its element at
   * once, so a thread ahead of one is handed its element too, which keeps the order of asking.
   *
   * A future's callback may insert, and so serve a further future. Past a few such levels on one thread,
   * that one joins the innermost delivery, whose loop reaches it when the callback has returned. So a
   * chain of any length needs little stack.
   */

  private static final int MOST_NESTED = 16;

  private final Monitor<E> monitor;
  private int waiting;

  /** The deliveries in progress, latest first, and those that have ended since the last look. */
  private @Nullable Delivery deliveries;

  Futures(Monitor<E> monitor) {
    this.monitor = monitor;
  }

  boolean areWaiting() {
    return waiting > 0;
  }

  void join(AsyncTake<?>.Place place) {
    monitor.takers.join(place);
    waiting++;
  }

  void leave(AsyncTake<?>.Place place) {
    if (monitor.takers.leave(place)) {
      waiting--;
    }
  }

  /** Serves a thread that stands first, ahead of a future. Returns the thread if it sleeps. */
  @SuppressWarnings("unchecked")
  @Nullable Thread serveThreadAhead() {
    if (waiting == 0
        || monitor.takers.first instanceof AsyncTake<?>.Place
        || !monitor.concernsATaker()) {
      return null;
    }
    Taker<E> taker = (Taker<E>) requireNonNull(monitor.takers.first);
    E element;
    try {
      element = monitor.elements.poll();
    } catch (Throwable e) {
      // The thread is woken instead, and meets the exception in an attempt of its own.
      return null;
    }
    return element == null ? null : taker.hand(element);
  }

  /** Serves the futures that stand first. Returns what completes them, unless that is under way. */
  @Nullable Runnable serve() {
    Delivery delivery = null;
    while (waiting > 0
        && monitor.takers.first instanceof AsyncTake<?>.Place place
        && monitor.concernsATaker()) {
      AsyncTake<?> future = place.future();
      delivery = delivery == null ? deliveryFor(future) : delivery;
      leave(place);
      future.receive();
      delivery.add(future);
    }
    return delivery == null || delivery.thread != null ? null : delivery;
  }

  private Delivery deliveryFor(AsyncTake<?> future) {
    Thread caller = Thread.currentThread();
    Delivery innermost = null;
    int nested = 0;
    Delivery later = null;
    for (Delivery next = deliveries; next != null; ) {
      Delivery delivery = next;
      next = delivery.earlier;
      if (!delivery.ended) {
        later = delivery;
        if (delivery.thread == caller && nested++ == 0) {
          innermost = delivery;
        }
      } else {
        delivery.earlier = null;
        if (later == null) {
          deliveries = next;
        } else {
          later.earlier = next;
        }
      }
    }
    if (innermost != null && nested >= MOST_NESTED) {
      return innermost;
    }
    future.delivery.earlier = deliveries;
    deliveries = future.delivery;
    return future.delivery;
  }
}
