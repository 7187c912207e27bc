package io.concurrentpq.bgpq;

/** How a full batch enters the tree. Both ways are linearizable. */
public enum Insertion {
  /** From the root to a leaf, in a pipeline with deletions. */
  TOP_DOWN,

  /** From a leaf upwards, stopping once it is in order. Climbs and deletions take turns. */
  BOTTOM_UP
}
