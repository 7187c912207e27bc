/** A replacement for {@code PriorityBlockingQueue}, and a priority executor. */
module io.concurrentpq.blocking {
  requires transitive io.concurrentpq;
  requires io.concurrentpq.bgpq;
  requires static org.jspecify;

  exports io.concurrentpq.blocking;
}
