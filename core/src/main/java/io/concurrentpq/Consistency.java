package io.concurrentpq;

/** How strictly a queue keeps to key order. No level loses, doubles or hides an entry. */
public enum Consistency {
  /** Each call takes effect at one instant between its start and its return. */
  LINEARIZABLE,

  /** Order is exact for a call that runs alone; overlapping calls may pass over a smaller key. */
  QUIESCENT,

  /** A delete returns an entry near the front, even on a single thread. */
  RELAXED
}
