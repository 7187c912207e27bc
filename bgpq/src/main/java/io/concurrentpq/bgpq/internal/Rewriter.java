package io.concurrentpq.bgpq.internal;

import io.concurrentpq.bgpq.internal.kernel.Run;

/** Decides, during a compaction, what becomes of each entry. It must not throw or allocate. */
interface Rewriter {

  /** The answer that removes an entry, so it cannot serve as a payload. */
  long DROP = -1;

  /** Returns the entry's new payload, or {@link #DROP}. */
  long rewrite(long payload);

  /** Rewrites a stretch of a run, closes the gaps in it, and returns its new length. */
  default int filter(long[] run, int start, int end) {
    int out = start;
    for (int i = start; i < end; i++) {
      long payload = rewrite(Run.payload(run, i));
      Run.set(run, out, run[i], payload);
      out += payload == DROP ? 0 : 1;
    }
    return out - start;
  }
}
