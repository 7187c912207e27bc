package io.concurrentpq.internal;

import org.jspecify.annotations.Nullable;

/**
 * Records that an error stopped a call half way, in a queue that cannot recover from that. Its
 * calls check this as they start and whenever they wait, so none hangs on what the failed call
 * held.
 */
public class Breakage {

  /** Set by a plain store in a catch block, where there may be no stack for a call. */
  public volatile @Nullable Throwable cause;

  public final void check() {
    Throwable error = cause;
    if (error != null) {
      throw new IllegalStateException(
          "the queue is broken: an earlier call stopped half way with " + error, error);
    }
  }
}
