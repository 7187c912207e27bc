package io.concurrentpq.blocking.internal.queue;

import io.concurrentpq.blocking.internal.monitor.Sleeper;
import org.jspecify.annotations.Nullable;

/**
 * A producer that waits for room. It keeps its place in line until it is done, and room that comes
 * free is the first one's.
 */
abstract class Putter<E> extends Sleeper<Boolean> {
  private final LockedQueue<E> queue;

  Putter(LockedQueue<E> queue, long nanos) {
    super(queue.putters, nanos);
    this.queue = queue;
  }

  abstract boolean tryInsert();

  @Override
  protected final @Nullable Boolean attempt() {
    if (queue.isClosed()) {
      giveUp();
    }
    return tryInsert() ? true : null;
  }
}
