package io.concurrentpq.blocking;

import static java.util.Objects.requireNonNull;

import java.util.concurrent.RejectedExecutionException;

/**
 * Signals that a task or a request for a permit was rejected, and gives the reason. A server can
 * use the {@linkplain #reason() reason} to choose its response, such as HTTP status 429 if one
 * tenant's queue is full and 503 for the other reasons.
 */
public final class RejectedException extends RejectedExecutionException {
  private static final long serialVersionUID = 1L;

  /** The cause of a rejection. */
  public enum Reason {
    /** The queue was full when the request arrived. */
    QUEUE_FULL,
    /**
     * The queue for the request's key in a {@code FairExecutor} was full when the request arrived.
     */
    KEY_QUEUE_FULL,
    /** The request was queued, and was then removed to make room for another. */
    EVICTED,
    /** The executor has been shut down. */
    SHUT_DOWN
  }

  /** The cause of this rejection. */
  private final Reason reason;

  /**
   * Creates an exception with a reason and a detail message.
   *
   * @param reason the cause of the rejection
   * @param message the detail message
   * @throws NullPointerException if the reason is null
   */
  public RejectedException(Reason reason, String message) {
    super(message);
    this.reason = requireNonNull(reason, "reason is null");
  }

  /**
   * Returns the cause of the rejection.
   *
   * @return the reason, which is never null
   */
  public Reason reason() {
    return reason;
  }
}
