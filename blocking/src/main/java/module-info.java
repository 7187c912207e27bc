/** A replacement for {@code PriorityBlockingQueue}, and a priority executor. */
module io.concurrentpq.blocking {
  requires transitive io.concurrentpq;
  requires io.concurrentpq.bgpq;

  exports io.concurrentpq.blocking;
}
