package io.concurrentpq.bgpq.internal;

import com.google.errorprone.annotations.concurrent.GuardedBy;
import io.concurrentpq.internal.Checks;

/**
 * Drops a {@link ValueHeap}'s dead entries and shrinks its value table, one node in each call.
 *
 * <p>A compaction retires the whole tree. Each step then takes the last retired node, which leaves
 * the others in order, and inserts its live entries afresh. Refills draw on both the retired nodes
 * and the new ones, and so can carry a few entries past the compaction. The next one finds them.
 */
final class Compaction implements Rewriter {

  /** Spares a tiny heap a compaction at every other removal. */
  private static final int TOLERATED_DEAD = 32;

  /** A delete skips so many dead entries in about a millisecond. */
  private static final int QUICKLY_SKIPPED = 1 << 15;

  private static final int CALLS_BETWEEN_LOOKS = 1024;

  private final Engine engine;
  private final ValueTable table;
  private int callsSinceLook;

  Compaction(Engine engine, ValueTable table) {
    this.engine = engine;
    this.table = table;
  }

  /** Returns whether a call that has removed or changed an entry should take a {@link #step}. */
  @GuardedBy("engine")
  boolean isDue(int live) {
    int dead = engine.size() - live;
    return engine.hasRetiredNodes()
        || wastesMemory(live)
        || (dead > QUICKLY_SKIPPED && dead > live / 16 && ++callsSinceLook >= CALLS_BETWEEN_LOOKS);
  }

  /** No decrease may be waiting, because its index could be freed or changed. */
  @GuardedBy("engine")
  void step(int live) {
    callsSinceLook = 0;
    if (engine.hasRetiredNodes()) {
      engine.rewriteRetiredNode(this);
    } else if (wastesMemory(live) || (skipDeadFront() && frontIsNearlyAllDead())) {
      table.beginShrinkIfSparse();
      engine.beginRewrite(this);
    }
    if (!engine.hasRetiredNodes()) {
      table.finishShrink();
    }
  }

  @Override
  public long rewrite(long payload) {
    int index = Payload.index(payload);
    int dead = table.freeIfVacated(index);
    if (table.isBeyondCapacity(index) && dead == 0) {
      return relocate(payload);
    }
    // All ones is DROP. Dead and live entries are mixed, so a branch would be unpredictable.
    return payload | -dead;
  }

  private boolean wastesMemory(int live) {
    // The cap keeps the table's indexes within 31 bits.
    int tolerated = Math.min(2 * live, Checks.MAX_ENTRIES) + TOLERATED_DEAD;
    return engine.size() - live > tolerated || table.isSparse();
  }

  /** Drops dead entries faster than calls can make them. Returns whether it met a live one. */
  @GuardedBy("engine")
  private boolean skipDeadFront() {
    for (int i = 0; i < 2 * CALLS_BETWEEN_LOOKS && engine.exposeMin(); i++) {
      if (table.freeIfVacated(Payload.index(engine.payload(0))) == 0) {
        return true;
      }
      engine.dropMin();
    }
    return false;
  }

  /** If it is, then one later delete might have to skip all of the heap's dead entries. */
  @GuardedBy("engine")
  private boolean frontIsNearlyAllDead() {
    int dead = engine.countInTopNode(payload -> table.isVacated(Payload.index(payload)));
    return 8 * dead > 7 * engine.nodeCapacity;
  }

  private long relocate(long payload) {
    int index = table.relocate(Payload.index(payload));
    if (Payload.hasHandle(payload)) {
      ((TableHandle<?>) table.get(index)).index = index;
    }
    return Payload.withIndex(payload, index);
  }
}
