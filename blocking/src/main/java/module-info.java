/** Replacements for the JDK's blocking priority and delay queues, and the pools over them. */
module io.concurrentpq.blocking {
  requires transitive io.concurrentpq;
  requires io.concurrentpq.partition;
  requires static com.google.errorprone.annotations;
  requires static org.jspecify;

  exports io.concurrentpq.blocking;
}
