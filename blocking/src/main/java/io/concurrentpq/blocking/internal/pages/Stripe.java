package io.concurrentpq.blocking.internal.pages;

import io.concurrentpq.internal.WordLock;
import org.jspecify.annotations.Nullable;

/** A lock that some of the threads share, with one open page for each class of delays. */
final class Stripe extends WordLock {

  /** Eight classes for each doubling of the delay. */
  private static final int CLASS_BITS = 3;

  /** Indexed by the low bits of the class. It doubles until the classes in use do not collide. */
  private @Nullable Page[] open = new Page[4];

  /** How many timers this stripe may add without asking the scheduler's {@link Bound}. */
  int spare;

  /** Keeps the compiler from dropping loads that only fill the cache. */
  int sink;

  private long latestArrival = Long.MIN_VALUE;

  /** Keeps the next stripe's lock off this one's cache lines. */
  @SuppressWarnings("unused")
  private long pad0, pad1, pad2, pad3, pad4, pad5, pad6, pad7, pad8, pad9, pad10, pad11;

  static int classOf(long delay) {
    int shift = shiftOf(delay);
    return (shift << CLASS_BITS) + (int) ((delay >>> shift) & ((1 << CLASS_BITS) - 1));
  }

  /** Returns the shortest delay in the class of this one. */
  static long shortestLike(long delay) {
    int shift = shiftOf(delay);
    return delay >>> shift << shift;
  }

  private static int shiftOf(long delay) {
    return Long.SIZE - 1 - CLASS_BITS - Long.numberOfLeadingZeros(delay);
  }

  /**
   * Records a call and returns its arrival time, which is at least a nanosecond after that of the
   * previous call. A coarse clock gives consecutive calls the same time, and timers with equal
   * times in different pages would have no defined order.
   */
  long arrive(long now) {
    latestArrival = nextArrival(now);
    return latestArrival;
  }

  /** Returns what {@link #arrive} would, without recording a call. */
  long nextArrival(long now) {
    return Math.max(now, latestArrival + 1);
  }

  /** Returns a page that can take a timer as it is, or null. */
  @Nullable Page pageWithRoom(long time, long now) {
    Page page = openPage(classOf(time - now));
    return page != null && page.key() <= time && page.makeRoom() ? page : null;
  }

  @Nullable Page openPage(int kind) {
    Page page = open[kind & (open.length - 1)];
    return page != null && page.kind == kind ? page : null;
  }

  /** Makes a page the open one of its class. */
  void open(Page page) {
    Page other = open[page.kind & (open.length - 1)];
    if (other != null && other.kind != page.kind) {
      grow();
      open(page);
      return;
    } else if (other != null) {
      other.open = false;
    }
    open[page.kind & (open.length - 1)] = page;
  }

  void close(Page page) {
    int index = page.kind & (open.length - 1);
    if (open[index] == page) {
      open[index] = null;
    }
    page.open = false;
  }

  private void grow() {
    @Nullable Page[] wider = new Page[2 * open.length];
    for (Page page : open) {
      if (page != null) {
        wider[page.kind & (wider.length - 1)] = page;
      }
    }
    open = wider;
  }
}
