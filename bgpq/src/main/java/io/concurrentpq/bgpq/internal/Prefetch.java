package io.concurrentpq.bgpq.internal;

/**
 * Loads what the next deletes will read. Java has no prefetch instruction, but the cache misses of
 * loads in one short loop overlap.
 */
final class Prefetch {

  /** A whole root's would be evicted before use, by the work in the tree. */
  static final int ENTRIES = 64;

  private Prefetch() {}

  /**
   * Touches the indexes of the smallest entries, then the values or handles in them, then those
   * handles' values. The caller must store the result, or the loads are optimised away.
   */
  @SuppressWarnings("GuardedBy") // The caller holds the root lock.
  static int front(Engine engine, ValueTable table) {
    int count = Math.min(engine.ready(), ENTRIES);
    int sink = 0;
    long flags = 0;
    for (int rank = 0; rank < count; rank++) {
      sink += table.peek(Payload.index(engine.payload(rank))) == null ? 1 : 0;
      flags |= engine.payload(rank);
    }
    // Each type test is only a way to load an object's header.
    for (int rank = 0; rank < count; rank++) {
      sink += table.peek(Payload.index(engine.payload(rank))) instanceof TableHandle<?> ? 1 : 0;
    }
    if (Payload.hasHandle(flags)) {
      for (int rank = 0; rank < count; rank++) {
        if (table.peek(Payload.index(engine.payload(rank))) instanceof TableHandle<?> handle) {
          sink += handle.value() instanceof TableHandle<?> ? 1 : 0;
        }
      }
    }
    return sink;
  }
}
