/**
 * Provides parallel loops for prioritised searches, priority queues with approximate order, and
 * bounded first-in-first-out queues.
 *
 * <p>The {@link io.concurrentpq.worklist} package explains how to choose among them.
 */
module io.concurrentpq.worklist {
  requires transitive io.concurrentpq;
  requires io.concurrentpq.partition;
  requires static com.google.errorprone.annotations;
  requires static org.jspecify;

  exports io.concurrentpq.worklist;
}
