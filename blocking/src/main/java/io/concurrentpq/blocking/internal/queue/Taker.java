package io.concurrentpq.blocking.internal.queue;

import io.concurrentpq.blocking.internal.guard.Sleeper;
import org.jspecify.annotations.Nullable;

/** A consumer that waits for an element. */
final class Taker<E> extends Sleeper<E> {
  private final Monitor<E> monitor;

  Taker(Monitor<E> monitor, long nanos) {
    super(monitor.takers, nanos);
    this.monitor = monitor;
  }

  @Override
  protected @Nullable E attempt() {
    if (monitor.isClosed() && monitor.count() == 0) {
      giveUp();
    }
    return monitor.elements.poll();
  }

  @Override
  protected boolean isCostlyToWake() {
    return super.isCostlyToWake() || monitor.futures.areWaiting();
  }
}
