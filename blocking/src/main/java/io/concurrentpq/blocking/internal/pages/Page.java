package io.concurrentpq.blocking.internal.pages;

import io.concurrentpq.partition.internal.Node;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Timers of one stripe, in order of arrival. Its key is no later than any of their times, and is
 * ranked in their stead. The stripe's lock guards it, and changing the key takes both locks.
 */
final class Page extends Node<Page> {
  static final int SLOT_BITS = 8;
  static final int MOST_SLOTS = 1 << SLOT_BITS;
  static final int FEWEST_SLOTS = 4;

  /** A closed page with so few timers costs more than they do, and passes them on. */
  private static final int TOO_FEW = 4;

  final Stripe stripe;

  /** The class of delays that it was opened for. */
  final int kind;

  @Nullable Timer<?>[] slots;

  /** The next free slot. */
  int end;

  int live;

  /** Whether its stripe still appends to it. */
  boolean open = true;

  /** Set while its timers leave straight from here. Moving one, in time or slot, voids it. */
  @Nullable FiringOrder order;

  /** A page is sorted only once, or each move of a timer could cost another sort. */
  boolean wasSorted;

  Page(Stripe stripe, int kind, int size) {
    this.stripe = stripe;
    this.kind = kind;
    slots = new Timer<?>[size];
  }

  /** Returns whether a timer can be added, having closed gaps or grown if that is worthwhile. */
  boolean makeRoom() {
    if (end == slots.length && live <= MOST_SLOTS / 2) {
      resize(roomToGrow());
    }
    return end < slots.length;
  }

  /** Takes a timer from wherever it lay in this stripe, or from outside. It makes no call. */
  void add(Timer<?> timer) {
    if (timer.place instanceof Page old) {
      old.slots[timer.slot] = null;
      old.live--;
    }
    timer.place = this;
    timer.slot = end;
    slots[end++] = timer;
    live++;
  }

  void remove(Timer<?> timer) {
    slots[timer.slot] = null;
    live--;
    timer.place = null;
    timer.slot = Timer.OUTSIDE;
  }

  /** Gives back memory after a removal. Returns false if the page had better be dissolved. */
  boolean shrink() {
    if (open) {
      if (live < slots.length / 8) {
        resize(roomToGrow());
      }
    } else if (live <= TOO_FEW) {
      return false;
    } else if (live <= slots.length / 4) {
      resize(live);
    }
    return true;
  }

  boolean isWorthSorting() {
    return live > TOO_FEW && !wasSorted;
  }

  /** Returns whether a timer can leave without calling for {@link #shrink}. */
  boolean canSpareOne() {
    return live > (open ? slots.length / 8 : Math.max(TOO_FEW, slots.length / 4) + 1);
  }

  /** Loads every timer. The cache misses of one short loop overlap, where a long one's do not. */
  void fetch() {
    int sum = 0;
    for (int slot = 0; slot < end; slot++) {
      Timer<?> timer = slots[slot];
      sum += timer == null ? 0 : timer.touch();
    }
    stripe.sink = sum;
  }

  void copyTo(List<Runnable> entries) {
    for (int slot = 0; slot < end; slot++) {
      Timer<?> timer = slots[slot];
      if (timer != null) {
        entries.add(timer);
      }
    }
  }

  private int roomToGrow() {
    return Math.max(FEWEST_SLOTS, Math.min(4 * live, MOST_SLOTS));
  }

  private void resize(int size) {
    @Nullable Timer<?>[] packed = new Timer<?>[size];
    int count = 0;
    for (int slot = 0; slot < end; slot++) {
      Timer<?> timer = slots[slot];
      if (timer != null) {
        timer.slot = count;
        packed[count++] = timer;
      }
    }
    slots = packed;
    end = count;
    order = null;
  }
}
