package io.concurrentpq;

/**
 * How strictly a queue keeps its entries in key order. At every level, each entry is removed at
 * most once and none is lost, and a queue that holds an entry throughout a call is not reported as
 * empty.
 *
 * @see ConcurrentPQ#consistency()
 */
public enum Consistency {
  /**
   * The order is exact. Each operation appears to take effect at a single instant between its call
   * and its return.
   */
  LINEARIZABLE,

  /**
   * The order is exact for an operation that overlaps no other. When operations overlap, a removal
   * may skip an entry with a smaller key.
   */
  QUIESCENT,

  /**
   * The order is approximate. A removal returns an entry near the front of the queue, which need
   * not have the smallest key even if only one thread uses the queue.
   */
  RELAXED
}
