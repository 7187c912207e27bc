/** The interfaces that every ConcurrentPQ queue implements. */
@SuppressWarnings("requires-automatic") // BlockHound has a module name, but no descriptor.
module io.concurrentpq {
  requires static com.google.errorprone.annotations;
  requires static org.jspecify;
  requires static reactor.blockhound;

  exports io.concurrentpq;
  exports io.concurrentpq.internal to
      io.concurrentpq.bgpq,
      io.concurrentpq.blocking,
      io.concurrentpq.champ,
      io.concurrentpq.fair,
      io.concurrentpq.partition,
      io.concurrentpq.skiplist,
      io.concurrentpq.worklist;
}
