/** An executor with order per key, fair shares, limits and expiry. */
module io.concurrentpq.fair {
  requires transitive io.concurrentpq.blocking;
  requires io.concurrentpq.partition;
  requires static com.google.errorprone.annotations;
  requires static org.jspecify;

  exports io.concurrentpq.fair;
}
