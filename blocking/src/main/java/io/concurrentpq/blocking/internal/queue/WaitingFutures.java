package io.concurrentpq.blocking.internal.queue;

import io.concurrentpq.blocking.internal.monitor.Waiter;
import java.util.concurrent.locks.LockSupport;
import org.jspecify.annotations.Nullable;

/**
 * Serves the futures in a queue's line of takers. The queue's lock guards it. It allocates nothing,
 * as it must work on a full heap.
 */
final class WaitingFutures<E> {
  /*
   * A thread is usually only woken, and fetches what is first by then. But a future gets its element at
   * once, so a thread ahead of one is handed its element too, which keeps the order of asking.
   *
   * One exit from the lock serves all that can be served. If it left a future for the next exit, that
   * might be a producer's on its way to sleep, and a callback that waited for room would stand in line
   * behind its own thread.
   */

  private final LockedQueue<E> queue;
  private int waiting;

  WaitingFutures(LockedQueue<E> queue) {
    this.queue = queue;
    Delivery.load();
  }

  boolean areWaiting() {
    return waiting > 0;
  }

  void join(AsyncTake<?>.Place place) {
    queue.takers.join(place);
    waiting++;
  }

  void leave(AsyncTake<?>.Place place) {
    if (queue.takers.leave(place)) {
      waiting--;
    }
  }

  /** Serves a thread that stands first, ahead of a future. Returns the thread if it sleeps. */
  @SuppressWarnings("unchecked")
  @Nullable Thread serveThreadAhead() {
    Waiter first = queue.takers.first();
    return waiting == 0 || first == null || first.asSleeper() == null || queue.count() == 0
        ? null
        : ((Taker<E>) first).receive();
  }

  /** Serves the futures, and any threads among them. Returns what completes the futures. */
  @Nullable Runnable serve() {
    Delivery delivery = null;
    while (waiting > 0 && queue.concernsATaker()) {
      Waiter first = queue.takers.first();
      if (first instanceof AsyncTake<?>.Place place) {
        AsyncTake<?> future = place.future();
        delivery = delivery == null ? future.delivery : delivery;
        leave(place);
        future.receive();
        delivery.add(future);
      } else {
        wake(serveThreadAhead());
        if (queue.takers.first() == first) {
          // It has to see for itself, and its exit serves the rest.
          break;
        }
      }
    }
    return delivery;
  }

  /** Under the lock, which is rare: an exit seldom has more than one element to give. */
  private static void wake(@Nullable Thread thread) {
    try {
      LockSupport.unpark(thread);
    } catch (RuntimeException | Error e) {
      // The lock must still be released, and the futures completed.
    }
  }
}
