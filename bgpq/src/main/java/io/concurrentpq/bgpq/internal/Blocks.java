package io.concurrentpq.bgpq.internal;

/**
 * The atomic steps of batch calls. A block is a part of a batch with at most as many entries as a
 * node. Each step takes the root lock once, and does its work in the tree after releasing it.
 *
 * @param <A> the type of the caller's array of values
 */
interface Blocks<A> {

  /** Sorts as many entries as a node holds, and then sends them into the tree as one node. */
  void insertFull(long[] keys, A values, int offset);

  /** Adds fewer entries than a node holds to the root and its partial buffer. */
  void insertPartial(long[] keys, A values, int offset, int length);

  /**
   * Moves up to {@code max} of the smallest entries to the arrays, in ascending order, and returns
   * how many. If it runs out of memory, it has taken none.
   */
  int delete(long[] keys, A values, int offset, int max);

  /** Returns an array for the values of one block, which may be the first half of the given run. */
  Object spareValues(long[] spareRun);
}
