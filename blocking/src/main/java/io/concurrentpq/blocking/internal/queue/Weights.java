package io.concurrentpq.blocking.internal.queue;

import java.util.function.ToLongFunction;
import org.jspecify.annotations.Nullable;

/** The bound on weight. Without a weigher, everything weighs nothing. */
final class Weights<E> {
  private final long maximum;
  private final @Nullable ToLongFunction<? super E> weigher;

  /** Guarded by the queue's lock. While elements are being evicted it may wrap. */
  long total;

  Weights(long maximum, @Nullable ToLongFunction<? super E> weigher) {
    this.maximum = maximum;
    this.weigher = weigher;
  }

  boolean isBounded() {
    return weigher != null;
  }

  long room() {
    return maximum - total;
  }

  long of(E element) {
    long weight = weigher == null ? 0 : weigher.applyAsLong(element);
    if (weight < 0 || weight > maximum) {
      throw new IllegalArgumentException(
          "an element's weight must be from 0 to " + maximum + ", but is " + weight);
    }
    return weight;
  }

  String describeBound() {
    return isBounded() ? " and its maximum weight " + maximum : "";
  }
}
