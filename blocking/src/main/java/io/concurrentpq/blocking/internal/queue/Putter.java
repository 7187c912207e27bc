package io.concurrentpq.blocking.internal.queue;

import io.concurrentpq.blocking.internal.guard.Sleeper;
import org.jspecify.annotations.Nullable;

/**
 * A producer that waits for room. It keeps its place in line until it is done, and room that comes
 * free is the first one's.
 */
abstract class Putter<E> extends Sleeper<Boolean> {
  private final Monitor<E> monitor;

  /** Set when an insertion may have let this one in out of turn, by its id or by an eviction. */
  boolean mayOvertake;

  Putter(Monitor<E> monitor, long nanos) {
    super(monitor.putters, nanos);
    this.monitor = monitor;
  }

  /** Signals a putter whom the present state concerns, and returns its thread if that sleeps. */
  static @Nullable Thread signalOne(Monitor<?> monitor) {
    if (!(monitor.putters.first instanceof Putter<?> first)) {
      return null;
    } else if (!first.isSignalled() && (monitor.closed || first.mayFit())) {
      return first.signal();
    }
    return monitor.admission == null ? null : monitor.admission.signalOvertaker();
  }

  abstract boolean tryInsert();

  /** For the first in line, returns whether another attempt is worth making. */
  boolean mayFit() {
    return monitor.count() < monitor.capacity;
  }

  @Override
  protected final @Nullable Boolean attempt() {
    mayOvertake = false;
    if (monitor.closed) {
      giveUp();
    }
    return tryInsert() ? true : null;
  }
}
