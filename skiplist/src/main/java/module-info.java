/** Lock-free priority queues on skip lists. */
module io.concurrentpq.skiplist {
  requires transitive io.concurrentpq;
  requires static org.jspecify;

  exports io.concurrentpq.skiplist;
}
