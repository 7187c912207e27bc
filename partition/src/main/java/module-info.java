/**
 * Provides {@link io.concurrentpq.partition.PartitionHeap}, the recommended general-purpose
 * implementation of {@link io.concurrentpq.ConcurrentPQ}.
 */
module io.concurrentpq.partition {
  requires transitive io.concurrentpq;
  requires static com.google.errorprone.annotations;
  requires static org.jspecify;

  exports io.concurrentpq.partition;
  exports io.concurrentpq.partition.internal to
      io.concurrentpq.blocking,
      io.concurrentpq.fair,
      io.concurrentpq.testing,
      io.concurrentpq.worklist;
}
