package io.concurrentpq.blocking.internal.queue;

import io.concurrentpq.blocking.internal.monitor.Sleeper;
import org.jspecify.annotations.Nullable;

/** A consumer that waits for an element. */
final class Taker<E> extends Sleeper<E> {
  private final LockedQueue<E> queue;

  /** Whether a poll on its behalf has thrown since its last attempt. */
  private boolean mustPollItself;

  Taker(LockedQueue<E> queue, long nanos) {
    super(queue.takers, nanos);
    this.queue = queue;
  }

  /** Under the lock, hands it the first element if it can. Returns its thread if that sleeps. */
  @Nullable Thread receive() {
    E element;
    try {
      element = mustPollItself ? null : queue.elements.poll();
    } catch (Throwable e) {
      // It is not the caller's exception. The thread is woken, and meets it in its own attempt.
      mustPollItself = true;
      return null;
    }
    return element == null ? null : hand(element);
  }

  @Override
  protected @Nullable E attempt() {
    mustPollItself = false;
    if (queue.isClosed() && queue.count() == 0) {
      giveUp();
    }
    return queue.elements.poll();
  }

  @Override
  protected boolean isCostlyToWake() {
    return super.isCostlyToWake() || queue.futures.areWaiting();
  }
}
