/** Relaxed priority queues, FIFO worklists and parallel loops. */
module io.concurrentpq.worklist {
  requires transitive io.concurrentpq;
  requires io.concurrentpq.partition;
  requires static com.google.errorprone.annotations;
  requires static org.jspecify;

  exports io.concurrentpq.worklist;
}
