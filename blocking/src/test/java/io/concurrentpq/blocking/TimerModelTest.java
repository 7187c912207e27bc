package io.concurrentpq.blocking;

import static java.util.concurrent.TimeUnit.NANOSECONDS;
import static java.util.concurrent.TimeUnit.SECONDS;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertNull;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.concurrentpq.contract.Rounds;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.TreeSet;
import java.util.concurrent.Delayed;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The scheduler against a sorted set, in manual time, with enough timers to fill pages. */
class TimerModelTest {
  private static final Comparator<Timer> BY_TIME =
      Comparator.<Timer>comparingLong(timer -> timer.time).thenComparingInt(timer -> timer.id);

  private final AtomicLong nanoTime = new AtomicLong(Long.MAX_VALUE - SECONDS.toNanos(5));
  private final PriorityScheduler scheduler =
      PriorityScheduler.builder().threadFactory(task -> null).clock(nanoTime::get).build();
  private final TreeSet<Timer> model = new TreeSet<>(BY_TIME);
  private final List<Timer> timers = new ArrayList<>();
  private SplittableRandom random;
  private long now;
  private int capacity = Integer.MAX_VALUE;
  private int fired;
  private boolean prioritized;

  private static final class Timer {
    int id;
    long time;
    long priority;
    long period;
    ScheduledTask<?> task;
  }

  @ParameterizedTest
  @ValueSource(ints = {0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11})
  void nothingIsEarlyLateLostOrOutOfOrder(int seed) {
    random = new SplittableRandom(seed);
    for (int step = 0; step < 40_000; step++) {
      pass(1 + random.nextInt(9));
      // Phases of growth and of decay, so that pages fill and thin out.
      int choice = random.nextInt(100) + (step / 5000 % 2 == 0 ? 0 : 30);
      if (choice < 60 || timers.isEmpty()) {
        schedule(seed % 2 == 0 ? 0 : random.nextInt(-1, 2), delay(seed));
      } else if (choice < 70) {
        move(timers.get(random.nextInt(timers.size())), seed);
      } else if (choice == 70) {
        pass(random.nextLong(1L << random.nextInt(20, 29)));
        fire(Integer.MAX_VALUE);
      } else if (choice == 71 && random.nextInt(20) == 0) {
        inspect(seed);
      } else {
        Timer timer = timers.remove(seed % 3 == 0 ? 0 : random.nextInt(timers.size()));
        assertEquals(model.remove(timer), timer.task.cancel(false));
      }
    }
    assertTrue(fired > 100, fired + " fired");
    assertEquals(tasks(), Set.copyOf(scheduler.shutdownNow()));
  }

  @ParameterizedTest
  @ValueSource(ints = {8, 10, 12, 14, 16})
  void aBacklogLeavesInOrderWhileItsTimersAreCancelledAndMoved(int seed) {
    drainBacklogs(seed, 1500);
  }

  @Test
  @Tag("heavy")
  void aBacklogLeavesInOrderOnceItsTimersGetPriorities() {
    // Shorter, as the model then ranks all that is due at each step.
    drainBacklogs(9, Rounds.of(150));
  }

  private void drainBacklogs(int seed, int steps) {
    random = new SplittableRandom(seed);
    for (int round = 0; round < 4; round++) {
      for (int i = 0; i < 3000; i++) {
        pass(1 + random.nextInt(9));
        schedule(0, random.nextLong(1L << (23 + round), 1L << 27));
      }
      // Past every timer, or only most; once by more years than a sorted page can span.
      pass(round == 3 && seed == 16 ? 1L << 56 : round % 2 == 0 ? 1L << 27 : 3L << 25);
      for (int step = 0; step < steps; step++) {
        pass(1 + random.nextInt(9));
        int choice = random.nextInt(100);
        if (choice < 10) {
          move(timers.get(random.nextInt(timers.size())), seed);
        } else if (choice < 13 + 10 * (seed % 8)) {
          Timer timer = timers.remove(random.nextInt(timers.size()));
          assertEquals(model.remove(timer), timer.task.cancel(false));
        } else {
          fire(1 + random.nextInt(3));
        }
        if (step % 100 == 0) {
          assertEquals(model.size(), scheduler.getQueue().size());
        }
      }
    }
    assertTrue(fired > 2 * steps, fired + " fired");
    assertEquals(tasks(), Set.copyOf(scheduler.shutdownNow()));
  }

  private long delay(int seed) {
    return seed < 4 && random.nextInt(8) > 0
        ? SECONDS.toNanos(1)
        : random.nextLong(1L << random.nextInt(seed < 8 ? 30 : 18, 34));
  }

  private void pass(long nanos) {
    now += nanos;
    nanoTime.addAndGet(nanos);
  }

  private void schedule(long priority, long delay) {
    Timer timer = new Timer();
    timer.id = random.nextInt();
    timer.time = now + delay;
    timer.priority = priority;
    prioritized |= priority != 0;
    timer.period = random.nextInt(50) == 0 ? random.nextLong(1 << 24, 1 << 30) : 0;
    Runnable action = () -> fired++;
    try {
      timer.task =
          timer.period == 0
              ? scheduler.schedule(priority, action, Duration.ofNanos(delay))
              : scheduler.scheduleAtFixedRate(
                  priority, action, Duration.ofNanos(delay), Duration.ofNanos(timer.period));
      assertTrue(model.size() < capacity);
      model.add(timer);
      timers.add(timer);
    } catch (RejectedExecutionException e) {
      assertTrue(model.size() >= capacity);
    }
  }

  private void move(Timer timer, int seed) {
    boolean queued = model.remove(timer);
    if (seed % 2 == 1 && random.nextBoolean()) {
      timer.priority = random.nextInt(-1, 2);
      prioritized = true;
      assertEquals(queued, timer.task.reprioritize(timer.priority));
    } else {
      long delay = delay(seed);
      timer.time = now + delay;
      assertEquals(queued, timer.task.reschedule(Duration.ofNanos(delay)));
    }
    if (queued) {
      model.add(timer);
    }
  }

  private void fire(int most) {
    TreeSet<Timer> due =
        new TreeSet<>(
            Comparator.<Timer>comparingLong(timer -> timer.priority).thenComparing(BY_TIME));
    for (int count = 0; count < most; count++) {
      // Without priorities, only the earliest can be next.
      while (!model.isEmpty()
          && model.first().time <= (prioritized || due.isEmpty() ? now : due.first().time)) {
        due.add(model.pollFirst());
      }
      Runnable next = scheduler.getQueue().poll();
      if (due.isEmpty()) {
        assertNull(next);
        return;
      }
      Timer first = due.first();
      assertEquals(first.time - now, ((Delayed) next).getDelay(NANOSECONDS));
      Timer timer =
          due.stream()
              .takeWhile(tie -> tie.priority == first.priority)
              .filter(tie -> tie.task == next)
              .findFirst()
              .orElseThrow();
      due.remove(timer);
      next.run();
      if (timer.period > 0) {
        timer.time += timer.period;
        model.add(timer);
      }
    }
    model.addAll(due);
  }

  private void inspect(int seed) {
    fire(Integer.MAX_VALUE);
    assertEquals(model.size(), scheduler.getQueue().size());
    assertEquals(tasks(), Set.copyOf(scheduler.getQueue()));
    if (!model.isEmpty()) {
      assertEquals(
          model.first().time - now, ((Delayed) scheduler.getQueue().peek()).getDelay(NANOSECONDS));
    }
    if (seed % 4 > 1) {
      capacity = Math.max(1, model.size() + random.nextInt(-50, 600));
      scheduler.setQueueCapacity(capacity);
    }
  }

  private Set<Object> tasks() {
    return model.stream().map(timer -> timer.task).collect(Collectors.toSet());
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 2, 3, 5, 100, 255, 257, 2000})
  void aBacklogOfMovedTimersKeepsTheOrderOfEachTick(int callsPerTick) {
    List<Integer> ran = new ArrayList<>();
    List<ScheduledTask<?>> tasks = new ArrayList<>();
    for (int i = 0; i < 1027; i++) {
      int id = i;
      Runnable action = () -> ran.add(id);
      tasks.add(scheduler.schedule(0, action, Duration.ofMinutes(1)));
    }
    for (int i = 0; i < tasks.size(); i++) {
      pass(i % callsPerTick == 0 ? 100 : 0);
      assertTrue(tasks.get(i).reschedule(Duration.ofSeconds(1)));
    }
    // Taking this one first shows the scheduler that whole pages are overdue.
    scheduler.execute(() -> {});
    pass(SECONDS.toNanos(2));
    while (!scheduler.getQueue().isEmpty()) {
      scheduler.getQueue().poll().run();
    }
    assertEquals(IntStream.range(0, tasks.size()).boxed().toList(), ran);
  }

  @Test
  void timersOfOneTickOfTheClockKeepTheirOrderAcrossPages() {
    List<Integer> ran = new ArrayList<>();
    for (int i = 0; i < 2000; i++) {
      int id = i;
      assertFalse(scheduler.schedule(() -> ran.add(id), 1, SECONDS).isDone());
    }
    pass(SECONDS.toNanos(2));
    List<Runnable> due = new ArrayList<>();
    scheduler.getQueue().drainTo(due);
    due.forEach(Runnable::run);
    assertEquals(IntStream.range(0, 2000).boxed().toList(), ran);
  }
}
