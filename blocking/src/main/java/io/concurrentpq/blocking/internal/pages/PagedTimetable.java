package io.concurrentpq.blocking.internal.pages;

import io.concurrentpq.blocking.internal.timer.Clock;
import io.concurrentpq.blocking.internal.timer.NextDue;
import io.concurrentpq.blocking.internal.timer.RankedTimetable;
import io.concurrentpq.blocking.internal.timer.TimedNode;
import io.concurrentpq.internal.Headroom;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A timetable that leaves far timers unranked, in pages. Its methods need the shared lock. */
abstract class PagedTimetable extends RankedTimetable<Runnable> {
  /*
   * Nearly every timeout is cancelled long before it is due, so ranking it would be waste.
   *
   *   stripe -> open page for each class of delays -> up to 256 timers
   *   pages, by a key that is no later than their timers      ranked timers, in exact order
   *
   * A page is dissolved just before its key: its near timers are ranked, and the others are filed again
   * under what is left of their delays. No timer leaves while a page could hold one that precedes it,
   * so the order is exact. One hold of the lock dissolves one page.
   *
   * Behind a backlog, whole pages are due before anyone looks at them. Ranking their timers would cost a
   * node and several cache misses each, so takers merge such pages instead: each is sorted once, and its
   * key is then the time of its next timer. Priorities or a peek still dissolve it.
   *
   * The shared lock comes before a stripe's. A timer moves between a page and the ranks under both, and
   * is given its new place before it loses the old, so a step that fails has lost nothing.
   */

  /** A timer with a shorter delay is ranked at once. */
  static final long NEAR_NANOS = 1 << 21;

  /** A page is dissolved so much early, in order that doing so makes no timer late. */
  private static final long LEAD_NANOS = NEAR_NANOS / 2;

  final Stripes stripes = new Stripes();
  private final Pages pages = new Pages(key -> rouseBefore(key - LEAD_NANOS));

  /** The timers in pages, and the stripes' spare places. */
  long pagedPlaces;

  /**
   * Whether any timer has had a priority, so that one which is due later may have to leave first.
   */
  private volatile boolean prioritized;

  PagedTimetable(Clock clock) {
    super(clock);
  }

  /** Needs no lock. */
  final void notePriority(long priority) {
    if (priority != 0 && !prioritized) {
      prioritized = true;
    }
  }

  /** Queues a timer that is in no page, or moves it, whatever the bound. */
  final void file(Timer<?> timer, long time, long now, int stripeIndex) {
    if (time - now < NEAR_NANOS || timer.place instanceof Decoration) {
      rank(timer, time);
      return;
    }
    Headroom.shallow();
    Stripe stripe = stripes.get(stripeIndex);
    stripe.lock();
    try {
      Page page = pages.pageFor(stripe, time, now);
      unrank(timer);
      page.add(timer);
      timer.time = time;
      pagedPlaces++;
    } finally {
      stripe.held = 0;
    }
  }

  /** Gives a timer in a page another time. Returns false if it has just been removed. */
  final boolean refile(Timer<?> timer, Stripe stripe, long time, long now) {
    Headroom.shallow();
    Page old;
    stripe.lock();
    try {
      if (!(timer.place instanceof Page page)) {
        return false;
      }
      old = page;
      moveOut(timer, page, time, now);
    } finally {
      stripe.held = 0;
    }
    tidy(old);
    return true;
  }

  /** Returns false if the timer was not ranked. */
  final boolean unrank(Timer<?> timer) {
    TimedNode<Runnable> node = rankOf(timer);
    if (node != null) {
      remove(node);
    }
    return node != null;
  }

  /** Returns the timer's node, if that is queued. */
  @SuppressWarnings("unchecked")
  static @Nullable TimedNode<Runnable> rankOf(Timer<?> timer) {
    return timer.place instanceof TimedNode<?> node && node.isQueued()
        ? (TimedNode<Runnable>) node
        : null;
  }

  /** Gives back the memory of a page that timers have left. */
  final void tidy(Page page) {
    try {
      boolean worthKeeping;
      page.stripe.lock();
      try {
        worthKeeping = !page.isQueued() || page.shrink();
      } finally {
        page.stripe.held = 0;
      }
      if (!worthKeeping) {
        dissolve(page, clock.now());
      }
    } catch (StackOverflowError | OutOfMemoryError e) {
      // The caller's own change is made. The page goes when its time comes.
    }
  }

  final List<Runnable> rankedAndPaged() {
    List<Runnable> entries = new ArrayList<>(snapshot());
    return stripes.whileStill(
        () -> {
          pages.copyTimersTo(entries);
          return entries;
        });
  }

  @Override
  protected final NextDue<Runnable> findNext() {
    NextDue<Runnable> next = super.findNext();
    Page page = pages.first();
    if (page == null || next.isUndecided()) {
      return next;
    } else if (next.isDue()) {
      if (page.key() > (prioritized ? clock.now() : next.time())) {
        return next;
      }
    } else if (page.key() - LEAD_NANOS > latestNow()) {
      return page.key() == Clock.NEVER ? next : next.within(page.key() - LEAD_NANOS - latestNow());
    }
    dissolve(page, clock.now());
    return NextDue.undecided();
  }

  @Override
  protected final NextDue<Runnable> removeNext() {
    Page page = prioritized ? null : pages.first();
    if (page != null && page.key() <= latestNow() && page.key() < earliestTime()) {
      page.stripe.lock();
      try {
        FiringOrder order = page.order;
        if (order != null) {
          return removeFirst(page, order);
        } else if (sort(page)) {
          return NextDue.undecided();
        }
      } finally {
        page.stripe.held = 0;
      }
    }
    return super.removeNext();
  }

  /**
   * Only ranking can tell which timer is first, so pages are dissolved as if their time had come.
   */
  @Override
  protected final NextDue<Runnable> findEarliest() {
    Page page = pages.first();
    if (page == null || (count() > 0 && page.key() >= earliestTime())) {
      return super.findEarliest();
    }
    dissolve(page, page.key());
    return NextDue.undecided();
  }

  @Override
  protected final boolean awaitsNothing() {
    return count() == 0 && pages.isEmpty();
  }

  /** Returns false if the page had better be dissolved. */
  private boolean sort(Page page) {
    FiringOrder order = page.isWorthSorting() ? FiringOrder.of(page, clock.now()) : null;
    if (order != null) {
      page.stripe.close(page);
      pages.postpone(page, order.timeAt(0));
      page.order = order;
      page.wasSorted = true;
    }
    return order != null;
  }

  private NextDue<Runnable> removeFirst(Page page, FiringOrder order) {
    order.fetchAhead(page);
    Timer<?> timer = page.slots[order.slotAt(order.next)];
    NextDue<Runnable> first = timer == null ? NextDue.undecided() : NextDue.of(timer);
    if (order.next + 1 < order.length) {
      pages.postpone(page, order.timeAt(order.next + 1));
    } else {
      // The next look dissolves what is left.
      page.order = null;
    }
    // No call from here on, as it could overflow the stack.
    order.next++;
    if (timer != null) {
      page.slots[timer.slot] = null;
      page.live--;
      timer.place = null;
      timer.slot = 0;
      pagedPlaces--;
    }
    return first;
  }

  private void dissolve(Page page, long now) {
    Headroom.shallow();
    page.stripe.lock();
    try {
      page.stripe.close(page);
      page.fetch();
      for (int slot = 0; slot < page.end; slot++) {
        Timer<?> timer = page.slots[slot];
        if (timer != null) {
          moveOut(timer, page, timer.time, now);
        }
      }
      pages.remove(page);
    } finally {
      page.stripe.held = 0;
    }
  }

  private void moveOut(Timer<?> timer, Page page, long time, long now) {
    if (time - now >= NEAR_NANOS) {
      pages.pageFor(page.stripe, time, now).add(timer);
    } else {
      TimedNode<Runnable> node = new TimedNode<>();
      set(node, timer, time, timer.priority);
      // Not through remove(), as a reader without a lock must never find it to have no place.
      page.slots[timer.slot] = null;
      page.live--;
      timer.place = node;
      timer.slot = 0;
      pagedPlaces--;
    }
    if (timer.time != time) {
      timer.time = time;
    }
  }

  @SuppressWarnings("unchecked")
  private void rank(Timer<?> timer, long time) {
    TimedNode<Runnable> node =
        timer.place instanceof TimedNode<?> own ? (TimedNode<Runnable>) own : new TimedNode<>();
    long key = node instanceof Decoration decoration ? decoration.timeFor(time) : time;
    set(node, timer.entry(), key, timer.priority);
    timer.place = node;
    timer.slot = 0;
    if (timer.time != time) {
      timer.time = time;
    }
  }
}
