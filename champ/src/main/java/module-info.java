/** Heaps with a lock per slot. */
module io.concurrentpq.champ {
  requires transitive io.concurrentpq;

  exports io.concurrentpq.champ;
}
