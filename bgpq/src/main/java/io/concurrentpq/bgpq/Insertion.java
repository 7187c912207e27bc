package io.concurrentpq.bgpq;

/**
 * The strategy by which a batched heap inserts a full node of entries into its tree. The choice
 * affects only performance: the heap is linearizable with either.
 *
 * @see BatchedHeap.Builder#insertion
 */
public enum Insertion {
  /**
   * The batch moves from the root down to a new leaf. Insertions and removals can move through the
   * tree at the same time. This is the default.
   */
  TOP_DOWN,

  /**
   * The batch starts at a new leaf and moves up until it is in order. Insertions can move through
   * the tree at the same time as each other, but not at the same time as removals.
   */
  BOTTOM_UP
}
