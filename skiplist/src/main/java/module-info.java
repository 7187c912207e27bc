/** Lock-free priority queues on skip lists. */
module io.concurrentpq.skiplist {
  requires transitive io.concurrentpq;

  exports io.concurrentpq.skiplist;
}
