package io.concurrentpq.blocking;

import static java.util.concurrent.TimeUnit.MINUTES;
import static java.util.concurrent.TimeUnit.SECONDS;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNotNull;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.concurrentpq.contract.Memory;
import io.concurrentpq.contract.Threads;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import java.util.concurrent.ThreadFactory;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** A scheduler's memory follows its live timers. */
@Tag("heavy")
class SchedulerMemoryTest {
  private static final Runnable NOTHING = Thread::onSpinWait;
  private static final int TIMERS = 400_000;

  private static PriorityScheduler threadless() {
    return new PriorityScheduler(1, (ThreadFactory) worker -> null);
  }

  @ParameterizedTest
  @CsvSource({
    "1, 80, cancel",
    "3, 90, cancel",
    "40, 110, cancel",
    "256, 110, cancel",
    "200, 130, move"
  })
  @Tag("no-agents")
  void aPendingTimerIsSmallWhateverBecameOfTheOthers(int oneIn, int mostBytes, String way) {
    long bytes =
        Memory.retained(
            () -> {
              PriorityScheduler scheduler = threadless();
              SplittableRandom random = new SplittableRandom(oneIn);
              List<ScheduledTask<?>> others = new ArrayList<>();
              for (int i = 0; i < TIMERS; i++) {
                ScheduledTask<?> timer =
                    scheduler.schedule(0, NOTHING, Duration.ofSeconds(random.nextInt(60, 600)));
                if (i % oneIn != 0) {
                  others.add(timer);
                }
              }
              if (way.equals("move")) {
                others.forEach(timer -> timer.reschedule(Duration.ofSeconds(30)));
              }
              others.forEach(timer -> timer.cancel(false));
              return scheduler;
            });
    // The constant is for the ranks of the pages, which shrink in steps.
    assertTrue(
        bytes < (long) mostBytes * TIMERS / oneIn + 100_000,
        bytes * oneIn / TIMERS + " bytes each");
  }

  @Test
  void aSchedulerWithTenTimersIsSmall() {
    Supplier<PriorityScheduler> withTen =
        () -> {
          PriorityScheduler scheduler = threadless();
          IntStream.range(0, 10)
              .forEach(i -> assertNotNull(scheduler.schedule(NOTHING, 60L << i, SECONDS)));
          return scheduler;
        };
    long bytes = Memory.retained(() -> Stream.generate(withTen).limit(1000).toList()) / 1000;
    assertTrue(bytes < 8000, bytes + " bytes");
  }

  @Test
  void anIdleSchedulerDoesNotTick() throws Exception {
    AtomicInteger readings = new AtomicInteger();
    List<Thread> workers = new ArrayList<>();
    PriorityScheduler scheduler =
        PriorityScheduler.builder()
            .threadFactory(worker -> workers.add(new Thread(worker)) ? workers.get(0) : null)
            .clock(() -> readings.incrementAndGet())
            .build();
    IntStream.range(1, 1000).forEach(i -> assertNotNull(scheduler.schedule(NOTHING, i, MINUTES)));
    Thread.sleep(100);
    Threads.await(() -> workers.get(0).getState() == Thread.State.TIMED_WAITING);
    int before = readings.get();
    Thread.sleep(200);
    assertTrue(readings.get() - before < 5, readings.get() - before + " readings of the clock");
    assertEquals(999, scheduler.shutdownNow().size());
  }
}
