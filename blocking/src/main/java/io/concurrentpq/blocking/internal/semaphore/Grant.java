package io.concurrentpq.blocking.internal.semaphore;

import io.concurrentpq.blocking.Permit;
import io.concurrentpq.internal.StackCheck;

/** A permit. It is created with its request, so that granting it needs no memory. */
final class Grant implements Permit {
  final Limiter limiter;
  final long weight;

  /** Whether the weight counts as in use. The limiter's lock guards this. */
  boolean open;

  Grant(Limiter limiter, long weight) {
    if (weight < 1) {
      throw new IllegalArgumentException("weight must be at least 1, but is " + weight);
    }
    this.limiter = limiter;
    this.weight = weight;
  }

  @Override
  public void close() {
    StackCheck.ensureRoom();
    limiter.release(this);
  }

  @Override
  public String toString() {
    return "Permit[weight=" + weight + "]";
  }
}
