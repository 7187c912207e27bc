package io.concurrentpq.blocking;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNotNull;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.concurrentpq.contract.Rounds;
import io.concurrentpq.contract.Threads;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The order of timers on a clock so coarse that calls in a row read the same time. */
class TimerTiesTest {
  private static final int TIMERS = 600;

  private final List<Integer> ran = new ArrayList<>();
  private PriorityScheduler scheduler;
  private long now;

  @ParameterizedTest
  @CsvSource({"1, false", "1, true", "30000, false", "30000, true"})
  void oneThreadsCallsWithOneDelayKeepTheirOrder(long millis, boolean backlog) {
    Duration delay = Duration.ofMillis(millis);
    for (int seed = 0; seed < Rounds.of(20); seed++) {
      open();
      SplittableRandom random = new SplittableRandom(seed);
      List<ScheduledTask<?>> tasks = new ArrayList<>();
      // Some lie in other threads' stripes.
      for (int others = seed % 3; others > 0; others--) {
        Threads.run(1, thread -> addTimers(tasks, 100, delay));
        now += 1000;
      }
      Set<Integer> expected =
          new LinkedHashSet<>(IntStream.range(0, tasks.size()).boxed().toList());
      while (tasks.size() < TIMERS) {
        now += random.nextInt(2 + seed % 9) == 0 ? 100 : 0;
        int id =
            tasks.isEmpty() || random.nextBoolean() ? tasks.size() : random.nextInt(tasks.size());
        if (id == tasks.size()) {
          addTimers(tasks, 1, delay);
        } else {
          tasks.get(id).reschedule(delay);
        }
        expected.remove(id);
        expected.add(id);
      }
      if (!backlog) {
        now += delay.toNanos() - 100_000;
        runAllIn(2000, 100);
      }
      runAllIn(1, delay.toNanos() * 2);
      assertEquals(List.copyOf(expected), ran, "seed " + seed);
    }
  }

  @ParameterizedTest
  @ValueSource(longs = {0, 1, 2, 3})
  void timersThatAreMovedFromAnOverduePageKeepTheOrderOfTheCalls(long millis) {
    open();
    List<ScheduledTask<?>> tasks = new ArrayList<>();
    addTimers(tasks, 2, Duration.ofSeconds(1));
    now += Duration.ofSeconds(2).toNanos();
    Duration delay = Duration.ofMillis(millis);
    assertTrue(tasks.get(1).reschedule(delay) && tasks.get(0).reschedule(delay));
    addTimers(tasks, 1, delay);
    runAllIn(1, Duration.ofSeconds(1).toNanos());
    assertEquals(List.of(1, 0, 2), ran);
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void periodicTasksKeepTheirOrderFromRunToRun(boolean fixedRate) {
    Duration period = Duration.ofSeconds(30);
    List<Integer> ids = IntStream.range(0, TIMERS).boxed().toList();
    for (int seed = 0; seed < Rounds.of(20); seed++) {
      open();
      SplittableRandom random = new SplittableRandom(seed);
      int callsPerTick = 2 + 20 * seed;
      for (int id : ids) {
        Runnable action =
            () -> {
              ran.add(id);
              now += random.nextInt(callsPerTick) == 0 ? 100 : 0;
            };
        assertNotNull(
            fixedRate
                ? scheduler.scheduleAtFixedRate(0, action, Duration.ZERO, period)
                : scheduler.scheduleWithFixedDelay(0, action, Duration.ZERO, period));
      }
      for (int round = 0; round < 4; round++) {
        ran.clear();
        runAllIn(1, round == 0 ? 0 : period.toNanos() + 1_000_000);
        assertEquals(ids, ran, "seed " + seed);
      }
    }
  }

  @Test
  void twoOverduePagesDoNotTakeTurnsWithinATie() {
    open();
    List<Integer> ids = IntStream.range(0, 512).boxed().toList();
    for (int id : ids) {
      now += 100;
      assertNotNull(schedule(id, Duration.ofNanos(sharedDeadline(id) - now)));
    }
    runAllIn(1, Duration.ofMinutes(1).toNanos());
    assertEquals(
        ids.stream().sorted(Comparator.comparingLong(TimerTiesTest::sharedDeadline)).toList(), ran);
  }

  private static long sharedDeadline(int id) {
    return 30_000_000_000L + id % 256 / 2 * 1000L;
  }

  private void open() {
    ran.clear();
    scheduler = PriorityScheduler.builder().threadFactory(task -> null).clock(() -> now).build();
  }

  private void addTimers(List<ScheduledTask<?>> tasks, int count, Duration delay) {
    for (int i = 0; i < count; i++) {
      tasks.add(schedule(tasks.size(), delay));
    }
  }

  private ScheduledTask<?> schedule(int id, Duration delay) {
    return scheduler.schedule(0, () -> ran.add(id), delay);
  }

  private void runAllIn(int steps, long nanos) {
    for (int step = 0; step < steps; step++) {
      // Taking this reads the clock, and pages are merged only once they are known to be overdue.
      scheduler.execute(() -> {});
      now += nanos;
      for (Runnable task; (task = scheduler.getQueue().poll()) != null; ) {
        task.run();
      }
    }
  }
}
