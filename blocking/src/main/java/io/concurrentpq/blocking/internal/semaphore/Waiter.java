package io.concurrentpq.blocking.internal.semaphore;

import io.concurrentpq.blocking.RejectedException;
import io.concurrentpq.blocking.RejectedException.Reason;
import io.concurrentpq.partition.internal.Node;
import org.jspecify.annotations.Nullable;

/** A request for a permit, which may have to wait. Its key is its priority. */
abstract class Waiter extends Node<Waiter> {

  /** A waiter's outcome changes at most once. */
  enum Outcome {
    UNDECIDED,
    GRANTED,
    REJECTED,
    EVICTED
  }

  final Grant grant;

  /** Written under the lock. A waiting thread reads it without. */
  volatile Outcome outcome = Outcome.UNDECIDED;

  /** The ledger's time when this arrived. */
  long arrival;

  /**
   * Links the waiters that one call has decided. A separate list would have to be allocated, which
   * fails on a full heap.
   */
  @Nullable Waiter nextDecided;

  Waiter(long priority, Grant grant) {
    super(priority);
    this.grant = grant;
  }

  /** Wakes the waiting thread, if this is a thread's request. */
  void wakeThread() {}

  /** Passes the outcome on and runs the callbacks, if this is a future's request. */
  void completeFuture() {}

  /** Returns the exception for a waiter that was rejected or evicted. */
  final RejectedException rejection() {
    return outcome == Outcome.EVICTED
        ? new RejectedException(
            Reason.EVICTED, "a more urgent request evicted this one, of priority " + key())
        : new RejectedException(
            Reason.QUEUE_FULL,
            "the queue is full, so a request of priority " + key() + " cannot wait");
  }
}
