package io.concurrentpq.blocking.internal.pages;

import io.concurrentpq.internal.Sized;

/**
 * Decides whether a scheduler accepts another timer. The shared lock guards it, but its volatile
 * fields may be read without that.
 */
final class Bound {
  /*
   * An exact count of the timers would be a cache line that all threads write. So each stripe is given
   * spare room in blocks, and keeps the room of the timers that are cancelled in it. When no room seems
   * to be left, all spare room is taken back and the count becomes exact.
   */

  private static final int LARGEST_BLOCK = 256;

  volatile int capacity = Integer.MAX_VALUE;

  /** Counts the calls of {@code shutdown}, which is called again when a policy becomes stricter. */
  volatile int shutdowns;

  /**
   * Set while spare room may not be used: after a shutdown, above the capacity, and while a thread
   * waits for room. It is read under a stripe's lock, and set before the stripes are counted.
   */
  volatile boolean strict;

  private final Sized ranked;
  private final Stripes stripes;

  /** Set from when the timers exceed the capacity until one next finds room. */
  private boolean overfull;

  Bound(Sized ranked, Stripes stripes) {
    this.ranked = ranked;
    this.stripes = stripes;
  }

  boolean isAccepting() {
    return shutdowns == 0;
  }

  boolean hasRoom() {
    if (used() >= capacity) {
      stripes.reclaimSpare();
    }
    boolean room = used() < capacity;
    overfull &= !room;
    return room;
  }

  boolean isOverfull() {
    return overfull;
  }

  int exactCount() {
    stripes.reclaimSpare();
    return (int) used();
  }

  /** Gives a stripe its share of half the room that is left. */
  void grantSpare(Stripe stripe) {
    long share = (capacity - used()) / (2L * stripes.count());
    stripes.grantSpare(stripe, (int) Math.min(share, LARGEST_BLOCK));
  }

  /** Brings {@link #strict} up to date, after an insertion or a change of the other fields. */
  void review(boolean puttersWait) {
    if (used() > capacity) {
      strict = true;
      overfull |= exactCount() > capacity;
    }
    boolean needed = !isAccepting() || puttersWait || overfull;
    if (strict != needed) {
      strict = needed;
    }
  }

  private long used() {
    return ranked.size() + stripes.reserved;
  }
}
