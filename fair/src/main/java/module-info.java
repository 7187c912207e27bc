/**
 * Provides an executor that keeps each key's tasks in order and shares its capacity fairly between
 * keys, such as tenants, accounts or hosts.
 *
 * <p>See {@link io.concurrentpq.fair.FairExecutor}.
 */
module io.concurrentpq.fair {
  requires transitive io.concurrentpq.blocking;
  requires io.concurrentpq.partition;
  requires static com.google.errorprone.annotations;
  requires static org.jspecify;

  exports io.concurrentpq.fair;
}
