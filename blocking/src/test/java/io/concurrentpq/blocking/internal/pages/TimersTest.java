package io.concurrentpq.blocking.internal.pages;

import static io.concurrentpq.blocking.internal.pages.PagedOrder.NEAR_NANOS;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertNotSame;
import static org.junit.jupiter.api.Assertions.assertNull;
import static org.junit.jupiter.api.Assertions.assertSame;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.concurrentpq.blocking.internal.timer.Clock;
import io.concurrentpq.contract.Threads;
import java.lang.reflect.Proxy;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.RunnableScheduledFuture;
import java.util.function.BooleanSupplier;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Which lock each call on a scheduler's timers takes, and where it leaves the timer. */
@SuppressWarnings({"FutureReturnValueIgnored", "LockNotBeforeTry"})
class TimersTest {
  private static final long FAR = 1L << 30;

  private long now;
  private final Timers timers = new Timers(new Clock(() -> now), (timer, delay) -> true);

  TimersTest() {
    now = 7 * FAR;
  }

  private PlainTimer set(long delay) {
    now++;
    PlainTimer timer = new PlainTimer(now + delay);
    assertTrue(timers.admit(timer, now));
    return timer;
  }

  private List<PlainTimer> set(int count, long delay) {
    return IntStream.range(0, count).mapToObj(i -> set(delay)).toList();
  }

  /** The shared lock refuses its own holder, so a call that needs it throws here. */
  private boolean withoutTheSharedLock(BooleanSupplier call) {
    timers.monitor.lock();
    try {
      return call.getAsBoolean();
    } finally {
      timers.monitor.unlock();
    }
  }

  private void needsTheSharedLock(BooleanSupplier call) {
    assertThrows(IllegalStateException.class, () -> withoutTheSharedLock(call));
  }

  @ParameterizedTest
  @ValueSource(longs = {NEAR_NANOS, FAR})
  void farTimersAreSetPostponedAndCancelledWithoutTheSharedLock(long delay) {
    set(delay);
    for (int i = 0; i < 200; i++) {
      PlainTimer timer = new PlainTimer(++now + delay);
      assertTrue(withoutTheSharedLock(() -> timers.admit(timer, now)));
      now++;
      assertTrue(withoutTheSharedLock(() -> timers.reschedule(timer, 2 * delay, now)));
      assertEquals(now + 2 * delay, timer.time);
      assertTrue(i % 2 == 0 || withoutTheSharedLock(() -> timers.remove(timer)));
    }
    assertEquals(List.of(0, 101), List.of(timers.rankedEntries.size(), timers.size()));
  }

  @Test
  void aDecoratedTimerKeepsItsTurnAmongThoseOfItsTick() {
    List<Runnable> entries = new ArrayList<>();
    for (int i = 0; i < 9; i++) {
      PlainTimer timer = new PlainTimer(now + FAR);
      if (i % 3 == 2) {
        timer.decorate(answeringOnlyGetDelay(timer));
      }
      assertTrue(timers.admit(timer, now));
      entries.add(timer.entry());
    }
    now += 2 * FAR;
    entries.forEach(entry -> assertSame(entry, timers.timetable.poll()));
  }

  private RunnableScheduledFuture<?> answeringOnlyGetDelay(PlainTimer timer) {
    return (RunnableScheduledFuture<?>)
        Proxy.newProxyInstance(
            getClass().getClassLoader(),
            new Class<?>[] {RunnableScheduledFuture.class},
            (proxy, method, arguments) -> timer.time - now);
  }

  @Test
  void aNearTimerIsRankedAtOnce() {
    assertTrue(set(NEAR_NANOS).isPaged());
    assertFalse(set(NEAR_NANOS - 1).isPaged());
  }

  @Test
  void aTimerMovesToAnEarlierPageOfItsStripeWithoutTheSharedLock() {
    Page early = set(NEAR_NANOS).page();
    List<PlainTimer> late = set(10, FAR);
    PlainTimer timer = late.get(9);
    assertTrue(withoutTheSharedLock(() -> timers.reschedule(timer, late.get(0).time - now, now)));
    assertNotSame(early, timer.page());
    assertTrue(withoutTheSharedLock(() -> timers.reschedule(timer, NEAR_NANOS, now)));
    assertSame(early, timer.page());
    needsTheSharedLock(() -> timers.reschedule(late.get(1), FAR / 2, now));
    needsTheSharedLock(() -> timers.reschedule(late.get(1), 0, now));
  }

  @ParameterizedTest
  @ValueSource(strings = {"admit", "open", "reschedule", "remove", "sort", "dissolve", "total"})
  void aCallWaitsForTheStripeOfItsTimer(String call) throws Exception {
    CompletableFuture<Stripe> locked = new CompletableFuture<>();
    var caller =
        Threads.start(
            () -> {
              PlainTimer timer = set(10, FAR).get(0);
              if (call.equals("sort")) {
                passEveryTimer();
              }
              timer.page().stripe.lock();
              locked.complete(timer.page().stripe);
              return switch (call) {
                case "admit" -> set(FAR).isPaged();
                case "open" -> timers.admit(new PlainTimer(now + 2 * FAR), now, false);
                case "reschedule" -> timers.reschedule(timer, 2 * FAR, now);
                case "remove" -> timers.remove(timer);
                case "sort" -> timers.timetable.poll() == timer;
                case "dissolve" -> timers.timetable.peek() == timer;
                default -> timers.size() == 10;
              };
            });
    Stripe stripe = locked.get();
    caller.parked();
    stripe.unlock();
    assertTrue(caller.get());
  }

  /** Taking a near timer makes the timetable read its clock. */
  private void passEveryTimer() {
    PlainTimer near = set(0);
    now += 4 * FAR;
    assertSame(near, timers.timetable.poll());
  }

  @Test
  void aBacklogLeavesWithoutBeingRanked() {
    List<PlainTimer> backlog = set(100, FAR);
    Page page = backlog.get(0).page();
    passEveryTimer();
    for (int i = 0; i < 99; i++) {
      assertSame(backlog.get(i), timers.timetable.poll());
      assertNull(backlog.get(i).holder);
      assertEquals(2, backlog.get(i).touches);
      assertEquals(99 - i, page.live);
    }
    assertFalse(page.open);
    assertSame(backlog.get(99), timers.timetable.poll());
    assertEquals(0, timers.size());
  }

  @Test
  void aPeekRanksOnlyPagesThatCouldHoldTheEarliest() {
    PlainTimer first = set(FAR);
    PlainTimer later = set(2 * FAR);
    assertSame(first, timers.timetable.peek());
    assertEquals(1, first.touches);
    assertTrue(later.isPaged() && !first.isPaged());
  }

  @Test
  void aPageIsDissolvedAMillisecondBeforeItsTime() {
    PlainTimer timer = set(FAR);
    long lead = NEAR_NANOS / 2;
    now += FAR - lead - 1;
    assertNull(timers.timetable.poll());
    assertTrue(timer.isPaged());
    now++;
    assertNull(timers.timetable.poll());
    assertFalse(timer.isPaged());
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void theLastTimersOfAClosedPageMoveOn(boolean byRescheduling) {
    List<PlainTimer> all = set(Page.MAX_LENGTH + 1, FAR);
    Page closed = all.get(0).page();
    for (PlainTimer timer : all.subList(4, Page.MAX_LENGTH)) {
      assertSame(closed, all.get(0).page());
      assertTrue(byRescheduling ? timers.reschedule(timer, 0, now) : timers.remove(timer));
    }
    assertFalse(closed.isQueued());
    assertTrue(all.get(0).page().isQueued());
  }

  @Test
  void aStripeGetsHalfOfTheFreeRoomAndAtMostABlock() {
    timers.setCapacity(101);
    Stripe stripe = set(FAR).page().stripe;
    assertEquals(50, stripe.spare);
    timers.setCapacity(51);
    assertEquals(50, stripe.spare);
    assertTrue(withoutTheSharedLock(() -> set(FAR).isPaged()));
    timers.setCapacity(50);
    assertEquals(0, stripe.spare);
    timers.setCapacity(10_000);
    set(FAR);
    assertEquals(256, stripe.spare);
    assertTrue(withoutTheSharedLock(() -> set(FAR).isPaged()));
  }

  @ParameterizedTest
  @ValueSource(strings = {"admit", "put", "reprioritize"})
  void aPriorityLetsALaterPageGoFirstHoweverItCame(String way) throws Exception {
    List<PlainTimer> plain = set(10, FAR);
    PlainTimer urgent = new PlainTimer(++now + FAR, way.equals("reprioritize") ? 0 : -1);
    assertTrue(way.equals("put") ? timers.put(urgent, urgent, 0) : timers.admit(urgent, now));
    assertTrue(!way.equals("reprioritize") || timers.reprioritize(urgent, -1));
    set(0);
    now += 2 * FAR;
    assertSame(urgent, timers.timetable.poll());
    assertEquals(plain.size() + 1, timers.size());
  }

  @Test
  void whatIsPutBackKeepsItsTimeAndPassesTheBound() throws Exception {
    Runnable foreign = () -> {};
    assertTrue(timers.put(foreign, null, 0));
    PlainTimer timer = set(FAR);
    assertSame(foreign, timers.timetable.poll());
    timers.setCapacity(1);
    timers.restore(foreign, null);
    assertTrue(timers.remove(timer));
    timers.restore(timer, timer);
    assertEquals(2, timers.size());
    assertSame(foreign, timers.timetable.poll());
    assertNull(timers.timetable.poll());
  }

  @Test
  void aTimerThatIsQueuedAlreadyStaysAsItIs() throws Exception {
    PlainTimer timer = set(FAR);
    timers.setCapacity(1);
    assertTrue(timers.put(timer, timer, 0));
    assertEquals(1, timers.size());
  }

  @Test
  void afterAShutdownOnlyWhatWasAcceptedComesBackAndOnlyIntoRoom() throws Exception {
    timers.setCapacity(1);
    PlainTimer accepted = set(FAR);
    PlainTimer refused = new PlainTimer(now + FAR);
    assertFalse(timers.admit(refused, now));
    timers.stopAccepting();
    assertThrows(RejectedExecutionException.class, () -> timers.put(() -> {}, null, 0));
    assertTrue(timers.remove(accepted));
    assertThrows(RejectedExecutionException.class, () -> timers.put(refused, refused, 0));
    assertTrue(timers.put(accepted, accepted, 0));
  }

  @ParameterizedTest
  @ValueSource(strings = {"cancel", "reschedule"})
  void aCallThatFindsItsTimerGoneSaysSo(String call) throws Exception {
    PlainTimer timer = set(FAR);
    Page page = timer.page();
    page.stripe.lock();
    var late =
        Threads.start(
                () ->
                    call.equals("cancel")
                        ? timers.remove(timer)
                        : timers.reschedule(timer, FAR, now))
            .parked();
    // As a cancel does that had the stripe first.
    page.remove(timer, null, Timer.OUTSIDE);
    page.stripe.spare++;
    page.stripe.unlock();
    assertFalse(late.get());
    assertEquals(0, timers.size());
  }

  @Test
  void aCancelFindsATimerThatWasPagedWhileItWaited() throws Exception {
    PlainTimer timer = new PlainTimer(now);
    assertTrue(timers.admit(timer, now));
    Threads.Running<Boolean> cancel;
    PlainTimer other = set(FAR);
    Stripe stripe = other.page().stripe;
    assertTrue(timers.remove(other));
    timers.monitor.lock();
    try {
      cancel = Threads.start(() -> timers.remove(timer)).parked();
      timers.order.file(timer, now + FAR, now, stripe);
    } finally {
      timers.monitor.unlock();
    }

    assertTrue(cancel.get());
    assertEquals(List.of(), timers.entries());
    assertEquals(0, timers.size());
  }
}
