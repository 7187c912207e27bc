package io.concurrentpq.fair.internal.tasks;

import io.concurrentpq.blocking.RejectedException;
import io.concurrentpq.fair.internal.dispatch.Dispatcher;
import io.concurrentpq.fair.internal.policy.Limits;
import io.concurrentpq.fair.internal.tracking.Ending;
import java.time.Duration;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.TimeoutException;

/**
 * What the tasks of one executor, or of one request, have in common.
 *
 * @param isRequest whether they come through a {@code Request}, whose rejections have a reason
 */
public record Terms(
    Dispatcher dispatcher, Limits limits, long cost, long maximumWait, boolean isRequest) {

  public Terms withCost(long units) {
    return new Terms(dispatcher, limits, units, maximumWait, isRequest);
  }

  public Terms withMaximumWait(long nanos) {
    return new Terms(dispatcher, limits, cost, nanos, isRequest);
  }

  public Terms forRequest() {
    return new Terms(dispatcher, limits, cost, maximumWait, true);
  }

  TimeoutException expiry() {
    return new TimeoutException(
        "the task did not start within the maximumWait of " + Duration.ofNanos(maximumWait));
  }

  /** The messages leave out the key, which may be a secret. */
  RejectedExecutionException rejection(Ending ending) {
    String capacity = "queueCapacity is " + limits.queueCapacity();
    if (ending == Ending.QUEUE_FULL) {
      return rejection(RejectedException.Reason.QUEUE_FULL, "the queue is full: " + capacity);
    } else if (ending == Ending.KEY_QUEUE_FULL) {
      return rejection(
          RejectedException.Reason.KEY_QUEUE_FULL,
          "the key's queue is full: queueCapacityPerKey is " + limits.queueCapacityPerKey());
    } else if (ending == Ending.EVICTED) {
      return rejection(
          RejectedException.Reason.EVICTED,
          "the task was evicted from the full queue to make room for another: " + capacity);
    }
    return rejection(RejectedException.Reason.SHUT_DOWN, "the executor has been shut down");
  }

  private RejectedExecutionException rejection(RejectedException.Reason reason, String message) {
    return isRequest
        ? new RejectedException(reason, message)
        : new RejectedExecutionException(message);
  }
}
