/** Heaps with a lock per slot. */
module io.concurrentpq.champ {
  requires transitive io.concurrentpq;
  requires static com.google.errorprone.annotations;
  requires static org.jspecify;

  exports io.concurrentpq.champ;
}
