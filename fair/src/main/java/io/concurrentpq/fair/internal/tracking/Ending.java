package io.concurrentpq.fair.internal.tracking;

/** How a task has ended. */
public enum Ending {
  /** It ran, and has a result. */
  RETURNED,
  /** It ran, and has a failure. */
  THREW,
  /** It had started, but the holder of its future had completed that by the time it ended. */
  ABANDONED,
  /** The holder of its future completed that before it started. */
  WITHDRAWN,
  /** It had not started when {@code shutdownNow} was called. */
  STOPPED,
  EXPIRED,
  EVICTED,
  /** The executor or the timers refused it, and its failure is what they threw. */
  REFUSED,
  QUEUE_FULL,
  KEY_QUEUE_FULL,
  SHUT_DOWN
}
