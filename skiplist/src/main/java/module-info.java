/**
 * Provides lock-free priority queues that are based on skip lists.
 *
 * <p>The {@link io.concurrentpq.skiplist} package compares the three implementations.
 */
module io.concurrentpq.skiplist {
  requires transitive io.concurrentpq;
  requires static org.jspecify;

  exports io.concurrentpq.skiplist;
}
