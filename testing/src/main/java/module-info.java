/** A scheduler in manual time, for testing timed code without sleeping. */
module io.concurrentpq.testing {
  requires transitive io.concurrentpq.blocking;
  requires io.concurrentpq.partition;
  requires static com.google.errorprone.annotations;
  requires static org.jspecify;

  exports io.concurrentpq.testing;
}
