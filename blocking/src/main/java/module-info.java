/**
 * Provides blocking priority queues, thread pools with priorities, and a priority semaphore.
 *
 * <p>The {@link io.concurrentpq.blocking} package says which class to use for which purpose.
 */
module io.concurrentpq.blocking {
  requires transitive io.concurrentpq;
  requires io.concurrentpq.partition;
  requires static com.google.errorprone.annotations;
  requires static org.jspecify;

  exports io.concurrentpq.blocking;
}
