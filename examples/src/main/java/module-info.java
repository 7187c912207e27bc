/**
 * Solvers that use the queues, and the cpq command. It exports nothing: read it, do not link it.
 */
module io.concurrentpq.examples {
  requires info.picocli;
  requires io.concurrentpq.bgpq;
  requires io.concurrentpq.champ;
  requires io.concurrentpq.partition;
  requires io.concurrentpq.skiplist;
  requires io.concurrentpq.worklist;
  requires java.desktop;
  requires static org.jspecify;

  opens io.concurrentpq.examples to
      info.picocli;
}
