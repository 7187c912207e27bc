package io.concurrentpq.stress;

import static java.util.concurrent.TimeUnit.MINUTES;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.concurrentpq.blocking.PriorityScheduler;
import io.concurrentpq.blocking.ScheduledTask;
import io.concurrentpq.contract.Rounds;
import io.concurrentpq.contract.Threads;
import java.time.Duration;
import java.util.HashSet;
import java.util.List;
import java.util.Queue;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicReferenceArray;
import java.util.concurrent.locks.LockSupport;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Threads set, cancel and move each other's timers, while those fire and the scheduler ends. */
class TimerHistoryTest {
  private static final int CALLS = 30_000;

  private final AtomicReferenceArray<Timeout> shared = new AtomicReferenceArray<>(4096);
  private final Queue<Timeout> accepted = new ConcurrentLinkedQueue<>();
  private final AtomicInteger early = new AtomicInteger();

  private final class Timeout implements Runnable {
    final AtomicInteger runs = new AtomicInteger();
    final AtomicBoolean moving = new AtomicBoolean();
    volatile long notBefore;
    volatile ScheduledTask<?> task;
    volatile boolean removed;

    @Override
    public void run() {
      long now = System.nanoTime();
      // Not Threads.await, which would fail at the interrupt of shutdownNow.
      while (moving.get()) {
        LockSupport.parkNanos(100_000);
      }
      early.addAndGet(now - notBefore < 0 ? 1 : 0);
      runs.incrementAndGet();
    }
  }

  @ParameterizedTest
  @CsvSource({"2, 1, 0, false", "6, 3, 0, true", "24, 2, 700, false", "4, 0, 50, true"})
  void eachTimerEndsInOneWayAndNoneEarly(int callers, int workers, int bound, boolean abruptly)
      throws Exception {
    for (int round = 0; round < Rounds.of(2); round++) {
      accepted.clear();
      PriorityScheduler scheduler = new PriorityScheduler(workers);
      scheduler.setQueueCapacity(bound == 0 ? Integer.MAX_VALUE : bound);
      Set<Runnable> returned = new HashSet<>();
      long seed = round;
      Threads.run(
          callers,
          index -> {
            SplittableRandom random = new SplittableRandom(100 * seed + index);
            for (int call = 0; call < CALLS * 4 / callers; call++) {
              act(scheduler, random, seed % 2 == 1);
              if (call % 500 == 0) {
                assertTrue(bound == 0 || scheduler.getQueue().size() <= bound);
                LockSupport.parkNanos(500_000);
              }
              if (index == 0 && call == CALLS / callers) {
                stall(scheduler, workers);
              }
              if (index == 0 && call == CALLS * 3 / callers && abruptly) {
                returned.addAll(scheduler.shutdownNow());
              } else if (index == 0 && call == CALLS * 3 / callers) {
                scheduler.shutdown();
              }
            }
          });
      assertTrue(scheduler.awaitTermination(1, MINUTES), scheduler::toString);
      assertEquals(List.of(0, 0), List.of(early.get(), scheduler.getQueue().size()));
      for (Timeout timeout : accepted) {
        boolean unqueued = timeout.removed || returned.contains((Runnable) timeout.task);
        assertTrue(timeout.runs.get() <= (unqueued ? 0 : 1));
        assertTrue(
            timeout.task.isCancelled() || unqueued != (timeout.runs.get() == 1),
            timeout.task::toString);
      }
      assertTrue(accepted.stream().anyMatch(timeout -> timeout.runs.get() == 1));
    }
  }

  /** Keeps the workers busy until whole pages are overdue. */
  private static void stall(PriorityScheduler scheduler, int workers) {
    try {
      for (int i = 0; i < workers; i++) {
        scheduler.execute(() -> LockSupport.parkNanos(40_000_000));
      }
    } catch (RejectedExecutionException e) {
      return;
    }
    LockSupport.parkNanos(35_000_000);
  }

  private void act(PriorityScheduler scheduler, SplittableRandom random, boolean priorities) {
    int slot = random.nextInt(shared.length());
    Timeout other = shared.get(slot);
    long delay = random.nextInt(4) == 0 ? random.nextLong(30_000_000) : 20_000_000;
    int choice = other == null ? 0 : random.nextInt(10);
    if (choice < 5) {
      Timeout timeout = new Timeout();
      timeout.notBefore = System.nanoTime() + delay;
      try {
        timeout.task =
            scheduler.schedule(priorities ? slot % 3 : 0, timeout, Duration.ofNanos(delay));
      } catch (RejectedExecutionException e) {
        return;
      }
      accepted.add(timeout);
      shared.set(slot, timeout);
    } else if (choice < 7) {
      other.task.cancel(false);
    } else if (choice == 7 && scheduler.remove((Runnable) other.task)) {
      other.removed = true;
    } else if (other.moving.compareAndSet(false, true)) {
      long time = System.nanoTime() + delay;
      if (other.task.reschedule(Duration.ofNanos(delay))) {
        other.notBefore = time;
      }
      other.moving.set(false);
    }
  }
}
