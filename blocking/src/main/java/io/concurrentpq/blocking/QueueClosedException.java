package io.concurrentpq.blocking;

import java.io.Serial;

/** Thrown by an insertion into a closed queue, and by a take from one that is also empty. */
public final class QueueClosedException extends IllegalStateException {
  @Serial private static final long serialVersionUID = 1;

  /** Creates the exception. */
  public QueueClosedException() {
    super("the queue is closed");
  }
}
