/**
 * Defines the interfaces that the concurrent priority queues with {@code long} keys implement.
 *
 * <p>This module contains no queue of its own. Depend on the module of the queue that you need,
 * which includes this one. The {@link io.concurrentpq} package lists them.
 */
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
