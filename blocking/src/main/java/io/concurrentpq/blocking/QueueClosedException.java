package io.concurrentpq.blocking;

import java.io.Serial;

/**
 * Thrown on an attempt to insert into a closed queue, or to take from a queue that is both closed
 * and empty.
 *
 * @see BlockingPQ#close()
 * @see DelayPQ#close()
 */
public final class QueueClosedException extends IllegalStateException {
  @Serial private static final long serialVersionUID = 1;

  /** Creates an exception with the detail message "the queue is closed". */
  public QueueClosedException() {
    super("the queue is closed");
  }
}
