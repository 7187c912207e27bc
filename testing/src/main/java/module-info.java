/**
 * Provides {@link io.concurrentpq.testing.ManualScheduler}, for testing time-dependent code without
 * sleeping.
 *
 * <p>Add this module as a test dependency. It works with any test framework.
 */
module io.concurrentpq.testing {
  requires transitive io.concurrentpq.blocking;
  requires io.concurrentpq.partition;
  requires static com.google.errorprone.annotations;
  requires static org.jspecify;

  exports io.concurrentpq.testing;
}
