package io.concurrentpq.blocking.internal.pages;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertNotNull;
import static org.junit.jupiter.api.Assertions.assertNotSame;
import static org.junit.jupiter.api.Assertions.assertNull;
import static org.junit.jupiter.api.Assertions.assertSame;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** How pages are chosen, grow, shrink and are sorted. A timer's memory and speed rest on it. */
class PageTest {
  private static final long FAR = 1L << 30;

  private final Stripe stripe = new Stripe();
  private final Pages pages = new Pages();

  /** Returns a page that has been filled to its end, and whose last timers are left. */
  private Page page(int length, int live) {
    Page page = new Page(stripe, 0, length);
    List<PlainTimer> timers = IntStream.range(0, length).mapToObj(PlainTimer::new).toList();
    timers.forEach(page::add);
    timers.subList(0, length - live).forEach(timer -> page.remove(timer, null, Timer.OUTSIDE));
    return page;
  }

  @ParameterizedTest
  @CsvSource({"4, 4, 16, true", "256, 10, 40, true", "256, 128, 256, true", "256, 129, 256, false"})
  void aFullPageGrowsOrClosesItsGapsUnlessMostAreLive(
      int length, int live, int lengthAfter, boolean room) {
    Page page = page(length, live);
    assertEquals(room, page.makeRoom());
    assertEquals(lengthAfter, page.timers.length);
    assertEquals(room ? live : length, page.end);
  }

  @ParameterizedTest
  @CsvSource({
    "true, 32, 256, true",
    "true, 31, 124, true",
    "true, 0, 4, true",
    "false, 65, 256, true",
    "false, 64, 64, true",
    "false, 5, 5, true",
    "false, 4, 256, false"
  })
  void aThinPageShrinksOrAsksToBeDissolved(boolean open, int live, int lengthAfter, boolean kept) {
    Page page = page(256, live);
    page.open = open;
    assertEquals(kept, shrinkOrGiveUp(page));
    assertEquals(lengthAfter, page.timers.length);
  }

  @ParameterizedTest
  @CsvSource({"true, 256", "true, 16", "false, 256", "false, 8"})
  void aPageCanSpareATimerExactlyIfItWouldNotThenShrink(boolean open, int length) {
    for (int live = 1; live <= length; live++) {
      Page before = page(length, live);
      Page after = page(length, live - 1);
      before.open = open;
      after.open = open;
      var array = after.timers;
      assertEquals(
          shrinkOrGiveUp(after) && after.timers == array, before.canSpareOne(), live + " live");
    }
  }

  @Test
  void aPageIsSortedOnlyOnceAndOnlyIfItHoldsSeveral() {
    assertFalse(page(8, 4).isWorthSorting());
    Page page = page(8, 5);
    assertTrue(page.isWorthSorting());
    page.wasSorted = true;
    assertFalse(page.isWorthSorting());
  }

  @Test
  void delaysFallIntoEightClassesForEachDoubling() {
    for (int eighths = 0; eighths <= 8; eighths++) {
      long delay = FAR + eighths * (FAR / 8);
      assertEquals(Stripe.classOf(FAR) + eighths, Stripe.classOf(delay));
      assertEquals(Stripe.classOf(delay) - 1, Stripe.classOf(delay - 1));
      assertEquals(delay, Stripe.shortestLike(delay + FAR / 8 - 1));
    }
  }

  @Test
  void aStripeKeepsOnePageOpenForEachClassOfDelays() {
    long now = 5 * FAR;
    List<Page> opened = new ArrayList<>();
    for (int doublings = 0; doublings < 6; doublings++) {
      opened.add(pages.pageFor(stripe, now + (FAR << doublings), now));
    }
    for (int doublings = 0; doublings < 6; doublings++) {
      assertSame(opened.get(doublings), stripe.pageWithRoom(now + (FAR << doublings), now));
      assertSame(opened.get(doublings), pages.pageFor(stripe, now + (FAR << doublings), now));
    }
    assertEquals(6, Set.copyOf(opened).size());
    stripe.close(opened.get(0));
    assertNull(stripe.pageWithRoom(now + FAR, now));
  }

  @Test
  void anEarlierTimerLowersTheKeyOfItsPageForTheWholeClass() {
    long now = 5 * FAR;
    Page page = pages.pageFor(stripe, now + FAR + 100, now);
    assertEquals(now + FAR + 100, page.key());
    assertNull(stripe.pageWithRoom(now + FAR + 99, now));
    assertSame(page, pages.pageFor(stripe, now + FAR + 99, now));

    assertEquals(now + FAR, page.key());
  }

  @Test
  void theFirstPageOfAClassStartsSmallAndItsSuccessorsAtFullSize() {
    Page first = pages.pageFor(stripe, FAR, 0);
    assertEquals(Page.MIN_LENGTH, first.timers.length);
    for (int i = 0; i < Page.MAX_LENGTH; i++) {
      pages.pageFor(stripe, FAR, 0).add(new PlainTimer(FAR));
    }
    Page second = pages.pageFor(stripe, FAR, 0);
    assertNotSame(first, second);
    assertEquals(Page.MAX_LENGTH, second.timers.length);
    assertTrue(second.open && !first.open);
  }

  @Test
  void arrivalsOfOneTickAreANanosecondApart() {
    List<Long> times = new ArrayList<>();
    for (long now : new long[] {100, 100, 100, 101, 200}) {
      times.add(stripe.arrive(now));
    }
    assertEquals(List.of(100L, 101L, 102L, 103L, 200L), times);
  }

  private static boolean shrinkOrGiveUp(Page page) {
    boolean kept = !page.isTooThinWithout(0);
    if (kept) {
      page.shrink();
    }
    return kept;
  }

  private Page pageAt(long origin, LongStream offsets) {
    Page page = pages.pageFor(stripe, origin, origin - FAR);
    offsets.forEach(
        offset -> {
          assertTrue(page.makeRoom());
          page.add(new PlainTimer(origin + offset));
        });
    return page;
  }

  @Test
  void aFiringOrderGoesByTimeThenArrivalAndLeavesOutTheLatest() {
    long origin = 1L << 58;
    Page page = pageAt(origin, LongStream.of(9, 3, 0, 9, 3, 5));
    assertNull(FiringOrder.of(page, origin + 8));
    assertNull(FiringOrder.of(page, origin + (1L << 55)));
    assertNotNull(FiringOrder.of(page, origin + (1L << 55) - 1));
    FiringOrder order = FiringOrder.of(page, origin + 9);
    List<Integer> turns = IntStream.range(0, order.length).boxed().toList();
    assertEquals(List.of(2, 1, 4, 5), turns.stream().map(order::indexAt).toList());
    assertEquals(
        List.of(0L, 3L, 3L, 5L), turns.stream().map(i -> order.timeAt(i) - origin).toList());
  }

  @Test
  void eachTimerIsFetchedOnceForTheSortAndOnceBeforeItLeaves() {
    Page page = pageAt(FAR, LongStream.range(0, 41));
    FiringOrder order = FiringOrder.of(page, 2 * FAR);
    for (; order.next < order.length; order.next++) {
      order.fetchAhead(page);
      assertEquals(2, ((PlainTimer) page.timers[order.next]).touches);
    }
    assertEquals(1, ((PlainTimer) page.timers[40]).touches);
  }
}
