package io.concurrentpq.blocking.internal.pages;

import io.concurrentpq.blocking.internal.timer.Clock;
import io.concurrentpq.blocking.internal.timer.DueOrder;
import io.concurrentpq.blocking.internal.timer.Leader;
import io.concurrentpq.blocking.internal.timer.NextDue;
import io.concurrentpq.blocking.internal.timer.RankedOrder;
import io.concurrentpq.blocking.internal.timer.TimedNode;
import io.concurrentpq.partition.internal.Node;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Orders a scheduler's timers, and leaves the far ones unranked in pages. The shared lock guards
 * it.
 */
final class PagedOrder implements DueOrder<Runnable> {
  /*
   * Nearly every timeout is cancelled long before it is due, so ranking it would be wasted work.
   *
   *   stripe -> an open page for each class of delays -> up to 256 timers
   *   Pages: all pages, each by a key that is no later than its timers
   *   RankedOrder: the near timers, in exact order
   *
   * A page is dissolved just before its key: its near timers are ranked, and the others are filed again
   * by what is left of their delays. No timer leaves while a page could hold one that precedes it, so
   * the order is exact. One hold of the lock dissolves one page.
   *
   * Behind a backlog, whole pages are due before anyone looks at them. Ranking their timers would cost a
   * node and several cache misses each, so takers merge such pages instead: each is sorted once, and its
   * key is then the time of its next timer. Priorities or a peek still dissolve it.
   *
   * The shared lock is taken before a stripe's. A timer moves between a page and the ranks under both,
   * and is added before it is removed, so a step that runs out of memory has lost nothing.
   */

  /** A timer with a shorter delay is ranked at once. */
  static final long NEAR_NANOS = 1 << 21;

  /** A page is dissolved this much early, so that doing so makes no timer late. */
  private static final long LEAD_NANOS = NEAR_NANOS / 2;

  private final Clock clock;
  private final RankedOrder<Runnable> ranked;
  private final Stripes stripes;
  private final Leader leader;
  private final Pages pages = new Pages();

  /**
   * Whether any timer has had a priority, so that one which is due later may have to leave first.
   */
  private volatile boolean prioritized;

  PagedOrder(Clock clock, RankedOrder<Runnable> ranked, Stripes stripes, Leader leader) {
    this.clock = clock;
    this.ranked = ranked;
    this.stripes = stripes;
    this.leader = leader;
  }

  /** Must be called before a timer with this priority is queued. It needs no lock. */
  void notePriority(long priority) {
    if (priority != 0 && !prioritized) {
      prioritized = true;
    }
  }

  /**
   * Queues a timer that is in no page, or moves a ranked one. A far timer goes into a page of the
   * given stripe.
   */
  void file(Timer<?> timer, long time, long now, Stripe stripe) {
    if (time - now < NEAR_NANOS || timer.holder instanceof Decoration) {
      rank(timer, time);
      return;
    }
    stripe.lock();
    try {
      Page page = pageFor(stripe, time, now);
      unrank(timer);
      page.add(timer);
      timer.time = time;
      stripes.reserved++;
    } finally {
      stripe.unlock();
    }
  }

  /** Gives a timer in a page another time. Returns false if it is in none. */
  boolean refile(Timer<?> timer, long time, long now) {
    Page page = lockPageOf(timer);
    if (page == null) {
      return false;
    }
    try {
      moveOut(timer, page, time, now);
    } finally {
      page.stripe.unlock();
    }
    tidy(page);
    return true;
  }

  /** Gives a queued timer another priority. */
  void reprioritize(Timer<?> timer, long priority) {
    notePriority(priority);
    TimedNode<Runnable> node = timer.rank();
    if (node != null) {
      ranked.put(node, timer.entry(), node.key(), priority);
    }
    timer.priority = priority;
  }

  /** Returns false if the timer was not queued. */
  boolean remove(Timer<?> timer) {
    Page page = lockPageOf(timer);
    if (page == null) {
      return unrank(timer);
    }
    try {
      takeOut(timer, page, null, Timer.OUTSIDE);
    } finally {
      page.stripe.unlock();
    }
    tidy(page);
    return true;
  }

  /** Adds the timers that lie in pages to the list, as they all were at one instant. */
  void copyPagedTo(List<Runnable> entries) {
    stripes.lockAll();
    try {
      pages.copyTimersTo(entries);
    } finally {
      stripes.unlockAll();
    }
  }

  @Override
  public boolean isEmpty() {
    return ranked.isEmpty() && pages.isEmpty();
  }

  @Override
  public NextDue<Runnable> findNext() {
    NextDue<Runnable> next = ranked.findNext();
    Page page = pages.first();
    if (page == null || next.isUndecided()) {
      return next;
    }
    boolean timerIsDue = next.isDue();
    if (timerIsDue && !prioritized && page.key() > next.time()) {
      return next;
    }
    long now = clock.now();
    long dissolvesAt = page.key() - LEAD_NANOS;
    if (timerIsDue && prioritized && page.key() > now) {
      return next;
    } else if (!timerIsDue && dissolvesAt > now) {
      return page.key() == Clock.NEVER || next.time() <= dissolvesAt
          ? next
          : NextDue.waitUntil(dissolvesAt, dissolvesAt - now);
    }
    dissolve(page, now);
    return NextDue.undecided();
  }

  /** Takes a timer straight from the first page, if that is overdue. */
  @Override
  public NextDue<Runnable> removeNext() {
    Page page = prioritized ? null : pages.first();
    if (page != null && page.key() <= ranked.cachedNow() && page.key() < ranked.earliestTime()) {
      page.stripe.lock();
      try {
        if (page.order != null) {
          return removeFirst(page, page.order);
        } else if (sort(page)) {
          return NextDue.undecided();
        }
      } finally {
        page.stripe.unlock();
      }
    }
    return DueOrder.super.removeNext();
  }

  /**
   * Only ranking can tell which timer is first, so pages are dissolved as if their time had come.
   */
  @Override
  public NextDue<Runnable> findEarliest(boolean undisturbed) {
    Page page = undisturbed ? null : pages.first();
    if (page == null || (!ranked.isEmpty() && page.key() >= ranked.earliestTime())) {
      return ranked.findEarliest(undisturbed);
    }
    dissolve(page, page.key());
    return NextDue.undecided();
  }

  /** Returns the timer's page with its stripe locked, or null if the timer is in no page. */
  @SuppressWarnings("LockNotBeforeTry")
  private static @Nullable Page lockPageOf(Timer<?> timer) {
    if (timer.holder instanceof Page seen) {
      seen.stripe.lock();
      // The fast path may have removed the timer, or moved it to another page of that stripe.
      if (timer.holder instanceof Page page) {
        return page;
      }
      seen.stripe.unlock();
    }
    return null;
  }

  private Page pageFor(Stripe stripe, long time, long now) {
    Page page = pages.pageFor(stripe, time, now);
    leader.wakeBy(page.key() - LEAD_NANOS);
    return page;
  }

  /** Sorts an overdue page. Returns false if it should be dissolved instead. */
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
    Timer<?> timer = page.timers[order.indexAt(order.next)];
    NextDue<Runnable> first = timer == null ? NextDue.undecided() : NextDue.of(timer);
    if (order.next + 1 < order.length) {
      pages.postpone(page, order.timeAt(order.next + 1));
    } else {
      // The next call dissolves the rest of the page.
      page.order = null;
    }
    order.next++;
    if (timer != null) {
      takeOut(timer, page, null, Timer.ACCEPTED);
    }
    return first;
  }

  /** Gives back the memory of a page that a timer has left. */
  private void tidy(Page page) {
    page.stripe.lock();
    try {
      if (!page.isTooThinWithout(0)) {
        page.shrink();
        return;
      }
    } finally {
      page.stripe.unlock();
    }
    try {
      dissolve(page, clock.now());
    } catch (OutOfMemoryError e) {
      // The caller's change has succeeded. The page will be dissolved when it is due.
    }
  }

  private void dissolve(Page page, long now) {
    page.stripe.lock();
    try {
      page.stripe.close(page);
      page.fetch();
      for (int index = 0; index < page.end; index++) {
        Timer<?> timer = page.timers[index];
        if (timer != null) {
          moveOut(timer, page, timer.time, now);
        }
      }
      pages.remove(page);
    } finally {
      page.stripe.unlock();
    }
  }

  private void moveOut(Timer<?> timer, Page page, long time, long now) {
    if (time - now >= NEAR_NANOS) {
      pageFor(page.stripe, time, now).add(timer);
    } else {
      TimedNode<Runnable> node = new TimedNode<>();
      ranked.put(node, timer, time, timer.priority);
      takeOut(timer, page, node, Timer.ACCEPTED);
    }
    timer.setTime(time);
  }

  private void takeOut(Timer<?> timer, Page page, @Nullable Node<?> nextHolder, int state) {
    page.remove(timer, nextHolder, state);
    stripes.reserved--;
  }

  @SuppressWarnings("unchecked")
  private void rank(Timer<?> timer, long time) {
    TimedNode<Runnable> node =
        timer.holder instanceof TimedNode<?> own ? (TimedNode<Runnable>) own : new TimedNode<>();
    long key = node instanceof Decoration decoration ? decoration.timeFor(time) : time;
    ranked.put(node, timer.entry(), key, timer.priority);
    timer.holder = node;
    timer.index = Timer.ACCEPTED;
    timer.setTime(time);
  }

  /** Returns false if the timer was not ranked. */
  private boolean unrank(Timer<?> timer) {
    TimedNode<Runnable> node = timer.rank();
    if (node != null) {
      ranked.remove(node);
      timer.index = Timer.OUTSIDE;
    }
    return node != null;
  }
}
