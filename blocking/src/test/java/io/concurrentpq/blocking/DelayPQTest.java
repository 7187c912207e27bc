package io.concurrentpq.blocking;

import static java.util.concurrent.TimeUnit.DAYS;
import static java.util.concurrent.TimeUnit.MILLISECONDS;
import static java.util.concurrent.TimeUnit.NANOSECONDS;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertInstanceOf;
import static org.junit.jupiter.api.Assertions.assertNull;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.concurrentpq.contract.Memory;
import io.concurrentpq.contract.Threads;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.NoSuchElementException;
import java.util.SplittableRandom;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.DelayQueue;
import java.util.concurrent.Delayed;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Function;
import java.util.function.LongSupplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class DelayPQTest {
  private static final long HOUR = TimeUnit.HOURS.toNanos(1);

  /** Close to wrapping. */
  private final AtomicLong now = new AtomicLong(Long.MAX_VALUE - 5_000);

  private final AtomicInteger readings = new AtomicInteger();
  private LongSupplier clock = now::get;
  private int made;

  private record Timer(long time, int priority, int number, LongSupplier clock) implements Delayed {
    @Override
    public long getDelay(TimeUnit unit) {
      return unit.convert(time - clock.getAsLong(), NANOSECONDS);
    }

    @Override
    public int compareTo(Delayed other) {
      Timer that = (Timer) other;
      return time == that.time ? number - that.number : Long.signum(time - that.time);
    }
  }

  private Timer in(long delay, int priority) {
    return new Timer(clock.getAsLong() + delay, priority, made++, clock);
  }

  private DelayPQ<Timer> open(boolean keyed) {
    return keyed
        ? DelayPQ.dueAt(Timer::time).thenBy(Timer::priority).clock(clock).build()
        : new DelayPQ<>();
  }

  private DelayPQ<Timer> inRealTime(boolean keyed) {
    clock =
        () -> {
          readings.incrementAndGet();
          return System.nanoTime();
        };
    return open(keyed);
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void answersAsDelayQueueDoes(boolean keyed) {
    BlockingQueue<Timer> theirs = new DelayQueue<>();
    DelayPQ<Timer> ours = open(keyed);
    SplittableRandom random = new SplittableRandom(1);
    List<Timer> timers = new ArrayList<>();
    for (int step = 0; step < 20_000; step++) {
      now.addAndGet(random.nextInt(3));
      Timer fresh = in(random.nextInt(-20, 500), 0);
      timers.add(fresh);
      Timer known = timers.get(Math.max(0, step - random.nextInt(200)));
      int action = random.nextInt(step % 1000 == 999 ? 1 : 100);
      Function<BlockingQueue<Timer>, Object> call =
          queue -> {
            List<Timer> target = new ArrayList<>();
            return switch (action) {
              case 0 -> queue.removeIf(timer -> timer.number % 9 == 0);
              case 1 -> List.of(queue.drainTo(target, fresh.number % 5 - 1), target);
              case 2 -> List.of(queue.drainTo(target), target);
              case 3 -> new HashSet<>(queue);
              case 4, 5 -> queue.remove(known);
              case 6, 7 -> List.of(queue.contains(known), queue.remainingCapacity());
              case 8, 9 -> queue.peek();
              default -> action < 50 ? queue.poll() : queue.add(fresh);
            };
          };
      assertEquals(call.apply(theirs), call.apply(ours), "action " + action);
      assertEquals(theirs.size(), ours.size());
    }
    assertEquals(new DelayQueue<>(theirs).peek(), new DelayPQ<>(ours).peek());
    ours.drainTo(new ArrayList<>());
    assertThrows(NoSuchElementException.class, ours::remove);
    ours.clear();
    assertNull(ours.peek());
  }

  @Test
  void whatIsDueLeavesByPriorityThenTimeThenArrival() {
    DelayPQ<Timer> queue = open(true);
    List<Timer> model = new ArrayList<>();
    List<Ticket<Timer>> tickets = new ArrayList<>();
    List<Timer> named = new ArrayList<>();
    SplittableRandom random = new SplittableRandom(1);
    Comparator<Timer> order = Comparator.comparingInt(Timer::priority).thenComparing(t -> t);
    for (int step = 0; step < 20_000; step++) {
      now.addAndGet(random.nextInt(2));
      Timer fresh = in(random.nextInt(-30, 60), random.nextInt(-1, 3));
      int action = random.nextInt(step / 1000 % 2 == 0 ? 12 : 7);
      int which = Math.max(0, named.size() - random.nextInt(1, 100));
      if (action < 4) {
        Timer due =
            model.stream().filter(t -> t.getDelay(NANOSECONDS) <= 0).min(order).orElse(null);
        Timer next = queue.peek();
        assertEquals(due, queue.poll());
        assertTrue(
            due == null ? model.stream().allMatch(t -> t.time - next.time >= 0) : due.equals(next));
        model.remove(due);
      } else if (action == 4 && !named.isEmpty()) {
        assertEquals(model.remove(named.get(which)), tickets.get(which).cancel());
      } else if (action == 5 && !named.isEmpty()) {
        boolean queued = model.remove(named.set(which, fresh)) && model.add(fresh);
        assertEquals(queued, tickets.get(which).replace(fresh));
      } else if (action % 2 == 0) {
        tickets.add(queue.enqueue(fresh));
        named.add(fresh);
        model.add(fresh);
      } else {
        queue.put(fresh);
        model.add(fresh);
      }
      assertEquals(model.size(), queue.size());
    }
    assertEquals(new HashSet<>(model), new HashSet<>(queue));
  }

  @Test
  void aHugeDelayDoesNotHideAnOverdueElement() throws Exception {
    DelayPQ<Timer> queue = open(true);
    now.addAndGet(HOUR);
    List<Timer> timers =
        List.of(in(Long.MAX_VALUE, -1), in(Long.MAX_VALUE, 0), in(0, 0), in(-HOUR * 1_500_000, 0));
    queue.addAll(timers);
    assertEquals(List.of(timers.get(3), timers.get(2)), Kind.drain(queue));
    now.addAndGet(Long.MAX_VALUE / 2);
    assertNull(queue.poll(1, MILLISECONDS));
    assertEquals(2, queue.size());
  }

  @Test
  @Tag("heavy")
  void aMillionThatFallDueAtOnceArePromotedInShortTurns() throws Exception {
    promote(1_000_000);
  }

  @Test
  void thousandsThatFallDueAtOnceArePromotedInShortTurns() throws Exception {
    promote(10_000);
  }

  private void promote(int count) throws Exception {
    clock =
        () -> {
          readings.incrementAndGet();
          return now.get();
        };
    DelayPQ<Timer> queue = open(true);
    IntStream.range(0, count).forEach(i -> queue.add(in(1 + i / (count / 2), count - i)));
    readings.set(0);
    now.incrementAndGet();
    assertEquals(count / 2 + 1, queue.poll(0, NANOSECONDS).priority);
    now.incrementAndGet();
    assertEquals(1, queue.poll().priority);
    // Each hold of the lock reads the clock once.
    assertTrue(readings.get() > count / 1100, readings + " turns");
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void oneThreadWaitsForTheTimeAndOnlyAnEarlierArrivalWakesIt(boolean keyed) throws Exception {
    DelayPQ<Timer> queue = inRealTime(keyed);
    queue.add(in(HOUR, 0));
    List<Threads.Running<Timer>> takers =
        Stream.generate(() -> Threads.start(queue::take).parked()).limit(3).toList();
    assertEquals(
        List.of(Thread.State.TIMED_WAITING, Thread.State.WAITING, Thread.State.WAITING),
        takers.stream().map(taker -> taker.thread().getState()).toList());
    Timer later = in(2 * HOUR, 0);
    int before = readings.get();
    queue.add(later);
    Threads.assertAsleep(takers.stream().map(Threads.Running::thread).toList());
    assertEquals(before, readings.get());
    for (Threads.Running<Timer> taker : takers) {
      Timer soon = in(2_000_000, 0);
      assertTrue(queue.enqueue(later).replace(soon));
      assertEquals(soon, taker.get());
      assertTrue(soon.getDelay(NANOSECONDS) <= 0);
    }
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void aLeaderThatLeavesOrLosesItsElementHandsOver(boolean keyed) throws Exception {
    DelayPQ<Timer> queue = inRealTime(keyed);
    Ticket<Timer> cancelled = queue.enqueue(in(HOUR, 0));
    Threads.Running<Timer> interrupted = Threads.start(queue::take).parked();
    Threads.Running<Timer> impatient = Threads.start(() -> queue.poll(200, MILLISECONDS));
    Threads.await(() -> impatient.thread().getState() != Thread.State.RUNNABLE);
    Threads.Running<Timer> patient = Threads.start(queue::take).parked();
    Timer timer = in(300_000_000, 0);
    assertTrue(cancelled.replace(in(250_000_000, 0)) && queue.add(timer) && cancelled.cancel());
    interrupted.thread().interrupt();
    assertThrows(ExecutionException.class, interrupted::get);
    assertNull(impatient.get());
    assertEquals(timer, patient.get());
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  @Tag("heavy")
  void racingTakersLoseNoWakeUpAndTakeNothingEarly(boolean keyed) {
    DelayPQ<Timer> queue = inRealTime(keyed);
    Threads.run(
        6,
        index -> {
          for (int i = 0; i < 1_500; i++) {
            queue.put(new Timer(System.nanoTime() + i % 7 * 20_000L, i % 3, i, clock));
            Timer due = index < 3 ? queue.take() : null;
            while (due == null) {
              due = queue.poll(i % 5 * 10_000L, NANOSECONDS);
            }
            assertTrue(due.getDelay(NANOSECONDS) <= 0);
          }
        });
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void aClosedQueueDeliversWhatItHasAndThenEnds(boolean keyed) throws Exception {
    DelayPQ<Timer> queue = inRealTime(keyed);
    Ticket<Timer> distant = queue.enqueue(in(HOUR, 0));
    Timer timer = in(20_000_000, 0);
    assertTrue(queue.offer(timer, 0, DAYS) && !queue.isClosed());
    queue.close();
    assertTrue(queue.isClosed() && !queue.offer(timer));
    assertThrows(QueueClosedException.class, () -> queue.put(timer));
    assertThrows(QueueClosedException.class, () -> queue.enqueue(timer));
    assertThrows(QueueClosedException.class, () -> distant.replace(timer));
    assertEquals(timer, queue.take());
    List<Threads.Running<Timer>> takers =
        Stream.generate(() -> Threads.start(queue::take).parked()).limit(3).toList();
    assertTrue(distant.cancel());
    for (Threads.Running<Timer> taker : takers) {
      assertInstanceOf(
          QueueClosedException.class,
          assertThrows(ExecutionException.class, taker::get).getCause());
    }
    assertNull(queue.poll(1, DAYS));
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  @Tag("heavy")
  void memoryFollowsTheLiveTimers(boolean keyed) {
    DelayPQ<Timer> queue = open(keyed);
    List<Ticket<Timer>> tickets =
        IntStream.range(0, 1000).mapToObj(i -> queue.enqueue(in(9, 0))).toList();
    long growth =
        Memory.retained(
            () ->
                IntStream.range(0, 500_000)
                    .allMatch(i -> tickets.get(i * 7 % 1000).replace(in(10 + i, 0))));
    assertTrue(growth < 200_000, growth + " bytes more");
  }

  @Test
  void aPredicateMayMakeAnyCallWhileElementsFallDue() {
    SplittableRandom random = new SplittableRandom(1);
    for (int round = 0; round < 300; round++) {
      DelayPQ<Timer> queue = open(true);
      List<Timer> model = new ArrayList<>();
      List<Timer> named = new ArrayList<>();
      List<Ticket<Timer>> tickets = new ArrayList<>();
      for (int i = random.nextInt(1, 30); i > 0; i--) {
        named.add(in(random.nextInt(-5, 20), random.nextInt(-1, 2)));
        tickets.add(queue.enqueue(named.get(tickets.size())));
      }
      model.addAll(named);
      List<Timer> untested = new ArrayList<>(named);
      queue.removeIf(
          timer -> {
            assertTrue(model.contains(timer) && untested.remove(timer));
            now.addAndGet(random.nextInt(3));
            int which = random.nextInt(named.size());
            Timer fresh = in(random.nextInt(-5, 20), random.nextInt(-1, 2));
            switch (random.nextInt(4)) {
              case 0 -> model.remove(queue.poll());
              case 1 -> assertTrue(queue.add(fresh) && model.add(fresh));
              case 2 -> {
                if (untested.contains(named.get(which)) && tickets.get(which).replace(fresh)) {
                  untested.set(untested.indexOf(named.get(which)), fresh);
                  model.set(model.indexOf(named.set(which, fresh)), fresh);
                }
              }
              default -> assertTrue(model.isEmpty() || queue.peek() != null);
            }
            return timer.number % 2 == 0 && model.remove(timer);
          });
      assertTrue(untested.stream().noneMatch(model::contains));
      now.addAndGet(100);
      model.sort(Comparator.comparingInt(Timer::priority).thenComparing(timer -> timer));
      assertEquals(model, Kind.drain(queue));
    }
  }

  @ParameterizedTest
  @ValueSource(ints = {0, 50})
  void producersOfDueElementsLeaveNoBacklogForATaker(int delay) throws Exception {
    clock =
        () -> {
          readings.incrementAndGet();
          return now.get();
        };
    DelayPQ<Timer> queue = open(true);
    for (int i = 0; i < 20_000; i++) {
      now.incrementAndGet();
      queue.add(in(delay, 1));
    }
    readings.set(0);
    assertEquals(0, queue.poll(1, MILLISECONDS).number);
    assertEquals(1, readings.get(), "turns on the lock");
  }

  @Test
  void calledCodeMayReadTheQueueAndBadElementsAreNamed() {
    DelayPQ<Timer> queue = open(true);
    Timer first = in(0, 1);
    queue.addAll(List.of(first, in(5, 0)));
    assertFalse(queue.removeIf(timer -> !first.equals(queue.peek())));
    assertThrows(IllegalArgumentException.class, () -> queue.drainTo(queue));
    assertTrue(
        assertThrows(ClassCastException.class, () -> new DelayPQ<>().add("text"))
            .getMessage()
            .contains("String"));
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void aPlainAddWakesALeaderThatWaitsForLongerOrForEver(boolean keyed) throws Exception {
    DelayPQ<Timer> queue = inRealTime(keyed);
    for (int round = 0; round < 2; round++) {
      Threads.Running<Timer> taker = Threads.start(queue::take).parked();
      Timer due = in(0, 0);
      queue.add(due);
      assertEquals(due, taker.get());
      queue.add(in(HOUR, 0));
    }
  }

  @Test
  void peekGivesTheMostUrgentOfThoseThatWillBeDueFirst() {
    for (int priority : new int[] {-1, 1}) {
      DelayPQ<Timer> queue = open(true);
      List<Timer> timers = List.of(in(9, 0), in(9, priority), in(10, -5));
      queue.addAll(timers);
      assertEquals(timers.get(priority < 0 ? 1 : 0), queue.peek());
    }
  }

  @Test
  void aTicketOfADelayedElementIsCheckedAndEnds() {
    DelayPQ<Object> queue = new DelayPQ<>();
    Ticket<Object> ticket = queue.enqueue(in(0, 0));
    assertThrows(ClassCastException.class, () -> ticket.replace("text"));
    assertTrue(ticket.cancel());
    assertFalse(ticket.replace(in(0, 0)));
    queue.close();
    assertFalse(queue.offer(in(0, 0), 1, DAYS));
  }
}
