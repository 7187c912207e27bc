package io.concurrentpq.blocking.internal.scheduler;

/** Tells an executor that rejects tasks for a moment from one that does so for good. */
final class Refusals {
  static final long PATIENCE_NANOS = 2_000_000_000;

  /** The first and the latest of the refusals that have come without a break, if there are any. */
  private long first;

  private long latest;
  private boolean any;

  /** Notes that the executor has accepted a task, or has a good reason to reject one. */
  void forgive() {
    any = false;
  }

  /** Notes a refusal at this {@code nanoTime}, and returns whether it is worth trying again. */
  boolean add(long now) {
    if (!any || now - latest > PATIENCE_NANOS) {
      first = now;
    }
    any = true;
    latest = now;
    return now - first < PATIENCE_NANOS;
  }
}
