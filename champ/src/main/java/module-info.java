/**
 * Provides thread-safe binary heaps with a separate lock for each position in the heap.
 *
 * <p>The {@link io.concurrentpq.champ} package compares the two implementations.
 */
module io.concurrentpq.champ {
  requires transitive io.concurrentpq;
  requires static com.google.errorprone.annotations;
  requires static org.jspecify;

  exports io.concurrentpq.champ;
}
