package io.concurrentpq.bgpq.internal;

import io.concurrentpq.bgpq.internal.kernel.Run;

/** Decides, in a pass over the whole heap, what becomes of each entry. It must not throw. */
interface Rewriter {

  /** The answer that removes an entry, so it cannot serve as a payload in such a pass. */
  long DROP = -1;

  /** Returns the entry's new payload, or {@link #DROP}. */
  long rewrite(long key, long payload);

  /**
   * Rewrites a stretch into {@code to}, which may trail it in one run, and returns its new length.
   */
  default int filter(long[] from, int start, int end, long[] to, int toStart) {
    int out = toStart;
    for (int i = start; i < end; i++) {
      long key = from[i];
      long payload = rewrite(key, Run.payload(from, i));
      Run.set(to, out, key, payload);
      out += payload == DROP ? 0 : 1;
    }
    return out - toStart;
  }
}
