/** The interfaces that every ConcurrentPQ queue implements. */
module io.concurrentpq {
  requires static org.jspecify;

  exports io.concurrentpq;
  exports io.concurrentpq.internal to
      io.concurrentpq.bgpq,
      io.concurrentpq.blocking,
      io.concurrentpq.champ,
      io.concurrentpq.partition,
      io.concurrentpq.skiplist,
      io.concurrentpq.worklist;
}
