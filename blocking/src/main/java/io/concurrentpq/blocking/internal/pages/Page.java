package io.concurrentpq.blocking.internal.pages;

import io.concurrentpq.partition.internal.Node;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Timers of one stripe, in order of arrival. The page's key is no later than any of their times, so
 * the scheduler can order pages instead of timers. The stripe's lock guards the page, and changing
 * the key also needs the shared lock.
 */
final class Page extends Node<Page> {
  static final int INDEX_BITS = 8;
  static final int MAX_LENGTH = 1 << INDEX_BITS;
  static final int MIN_LENGTH = 4;

  /**
   * A closed page with this many timers or fewer uses more memory than they do, and is dissolved.
   */
  private static final int TOO_FEW = 4;

  final Stripe stripe;

  /** The class of delays that it was opened for. */
  final int kind;

  @Nullable Timer<?>[] timers;

  /** The first index that has not been used. */
  int end;

  int live;

  /** Whether its stripe still appends to it. */
  boolean open = true;

  /**
   * The order in which workers take timers directly from this page, or null. It is discarded if a
   * timer's time or index changes.
   */
  @Nullable FiringOrder order;

  /** A page is sorted only once, or each move of a timer could cost another sort. */
  boolean wasSorted;

  Page(Stripe stripe, int kind, int size) {
    this.stripe = stripe;
    this.kind = kind;
    timers = new Timer<?>[size];
  }

  /** Returns whether a timer can be added, having closed gaps or grown if that is worthwhile. */
  boolean makeRoom() {
    if (end == timers.length && live <= MAX_LENGTH / 2) {
      resize(roomToGrow());
    }
    return end < timers.length;
  }

  /** Takes a timer from another page of this stripe, or from outside. */
  void add(Timer<?> timer) {
    if (timer.holder instanceof Page old) {
      old.remove(timer, this, end);
    } else {
      timer.holder = this;
      timer.index = end;
    }
    timers[end++] = timer;
    live++;
  }

  /** Passes a timer straight to its next holder, so a reader without a lock never finds it lost. */
  void remove(Timer<?> timer, @Nullable Node<?> nextHolder, int nextIndex) {
    timers[timer.index] = null;
    live--;
    timer.holder = nextHolder;
    timer.index = nextIndex;
  }

  /** Returns whether the page is closed, and should be dissolved if this many timers leave. */
  boolean isTooThinWithout(int leaving) {
    return !open && live - leaving <= TOO_FEW;
  }

  /** Gives back memory after a removal. */
  void shrink() {
    try {
      if (open ? live < timers.length / 8 : live <= timers.length / 4) {
        resize(open ? roomToGrow() : live);
      }
    } catch (OutOfMemoryError e) {
      // The removal has succeeded, and its caller must learn that.
    }
  }

  boolean isWorthSorting() {
    return live > TOO_FEW && !wasSorted;
  }

  /** Returns whether a timer can leave without the page having to shrink or be dissolved. */
  boolean canSpareOne() {
    return live > (open ? timers.length / 8 : Math.max(TOO_FEW, timers.length / 4) + 1);
  }

  /** Loads every timer into the cache. In a loop this short, the cache misses overlap. */
  void fetch() {
    int sum = 0;
    for (int index = 0; index < end; index++) {
      Timer<?> timer = timers[index];
      sum += timer == null ? 0 : timer.touch();
    }
    stripe.sink = sum;
  }

  void copyTo(List<Runnable> entries) {
    for (int index = 0; index < end; index++) {
      Timer<?> timer = timers[index];
      if (timer != null) {
        entries.add(timer);
      }
    }
  }

  private int roomToGrow() {
    return Math.max(MIN_LENGTH, Math.min(4 * live, MAX_LENGTH));
  }

  private void resize(int size) {
    @Nullable Timer<?>[] packed = new Timer<?>[size];
    int count = 0;
    for (int index = 0; index < end; index++) {
      Timer<?> timer = timers[index];
      if (timer != null) {
        timer.index = count;
        packed[count++] = timer;
      }
    }
    timers = packed;
    end = count;
    order = null;
  }
}
