package io.concurrentpq.blocking.internal.queue;

import io.concurrentpq.blocking.internal.guard.Sleeper;
import org.jspecify.annotations.Nullable;

/**
 * A producer that waits for room. It keeps its place in line until it is done, and room that comes
 * free is the first one's.
 */
abstract class Putter<E> extends Sleeper<Boolean> {
  private final Monitor<E> monitor;

  Putter(Monitor<E> monitor, long nanos) {
    super(monitor.putters, nanos);
    this.monitor = monitor;
  }

  abstract boolean tryInsert();

  @Override
  protected final @Nullable Boolean attempt() {
    if (monitor.isClosed()) {
      giveUp();
    }
    return tryInsert() ? true : null;
  }
}
