/** Relaxed priority queues, FIFO worklists and a parallel loop. */
module io.concurrentpq.worklist {
  requires transitive io.concurrentpq;

  exports io.concurrentpq.worklist;
}
