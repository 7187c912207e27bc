package io.concurrentpq.stress;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.concurrentpq.contract.Rounds;
import io.concurrentpq.contract.Threads;
import io.concurrentpq.fair.FairExecutor;
import java.time.Duration;
import java.util.List;
import java.util.Queue;
import java.util.Random;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.Executor;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicIntegerArray;
import java.util.concurrent.locks.LockSupport;
import org.junit.jupiter.api.Test;

/** Long random histories of the fair executor on real threads, with random options. */
class FairHistoryTest {
  private static final int SUBMITTERS = 3;
  private static final int TASKS_EACH = 4_000;
  private static final int KEYS = 5;

  @Test
  void everyTaskIsAccountedForAndNoLimitIsPassed() throws Exception {
    ExecutorService pool = Executors.newFixedThreadPool(3);
    try {
      for (int seed = 0; seed < Rounds.of(24); seed++) {
        try {
          new Run(seed, pool).check();
        } catch (AssertionError e) {
          throw new AssertionError("seed " + seed, e);
        }
      }
    } finally {
      pool.shutdownNow();
    }
  }

  private static final class Run {
    private final int seed;
    private final ExecutorService pool;
    private final int slots;
    private final int perKey;
    private final FairExecutor<Integer> executor;

    private final CompletableFuture<?>[] futures =
        new CompletableFuture<?>[SUBMITTERS * TASKS_EACH];
    private final AtomicIntegerArray runs = new AtomicIntegerArray(futures.length);
    private final AtomicInteger running = new AtomicInteger();
    private final AtomicIntegerArray runningByKey = new AtomicIntegerArray(KEYS);
    private final Queue<String> faults = new ConcurrentLinkedQueue<>();

    /** Plain, as each task of a key happens-before the next. */
    private final int[][] latest = new int[KEYS][SUBMITTERS];

    Run(int seed, ExecutorService pool) {
      this.seed = seed;
      this.pool = pool;
      Random random = new Random(seed * 7919L);
      slots = random.nextInt(2, 7);
      perKey = seed % 4 == 3 ? 2 : 1;
      FairExecutor.Builder<Integer> builder =
          FairExecutor.<Integer>builder()
              .concurrency(slots)
              .concurrencyPerKey(perKey)
              .share(key -> 1 + key);
      if (random.nextInt(3) == 0) {
        builder.queueCapacity(500).queueCapacityPerKey(300);
      }
      if (random.nextInt(3) == 0) {
        builder.maximumWait(Duration.ofMillis(2));
      }
      if (random.nextInt(6) == 0) {
        builder.spacing(Duration.ofNanos(2_000));
      }
      if (random.nextInt(3) == 0) {
        builder.runOn(
            List.<Executor>of(pool, Executors.unconfigurableExecutorService(pool), Runnable::run)
                .get(random.nextInt(3)));
      }
      if (random.nextInt(5) == 0) {
        builder.priorityAcrossKeys().chargeByCost().rate(100, Duration.ofNanos(100_000));
      }
      executor = builder.build();
    }

    void check() throws InterruptedException {
      Threads.run(SUBMITTERS, this::submitAll);
      executor.shutdown();
      assertTrue(executor.awaitTermination(Duration.ofMinutes(1)), executor::toString);
      assertEquals(0, executor.running() + executor.queued());
      FairExecutor.Stats stats = executor.stats();
      assertEquals(
          futures.length,
          stats.completed() + stats.rejected() + stats.expired() + stats.cancelled());
      assertEquals(null, faults.peek());
      for (int id = 0; id < futures.length; id++) {
        assertTrue(futures[id].isDone(), "a task was lost");
        if (futures[id].isCancelled()) {
          assertTrue(runs.get(id) <= 1);
        } else {
          assertEquals(futures[id].isCompletedExceptionally() ? 0 : 1, runs.get(id));
        }
      }
    }

    private void submitAll(int submitter) {
      Random random = new Random(seed * 31L + submitter);
      for (int i = 0; i < TASKS_EACH; i++) {
        int id = submitter * TASKS_EACH + i;
        int key = Math.min(random.nextInt(KEYS), random.nextInt(KEYS));
        futures[id] =
            random.nextInt(50) == 0
                ? executor.submitAsync(
                    key,
                    () -> {
                      enter(key, id);
                      return CompletableFuture.supplyAsync(() -> leave(key), pool);
                    })
                : executor.submit(
                    key,
                    () -> {
                      enter(key, id);
                      return leave(key);
                    });
        int choice = random.nextInt(400);
        if (choice < 10) {
          futures[id - random.nextInt(Math.min(i + 1, 200))].cancel(true);
        } else if (choice == 10) {
          executor.hold(key, Duration.ofNanos(random.nextInt(300_000)));
        } else if (choice == 11) {
          LockSupport.parkNanos(100_000);
        } else if (choice == 12 && i > TASKS_EACH * 0.9 && seed % 3 == 0) {
          executor.shutdownNow();
        }
      }
    }

    private void enter(int key, int id) {
      runs.incrementAndGet(id);
      int inAll = running.incrementAndGet();
      if (runningByKey.incrementAndGet(key) > perKey || inAll > slots) {
        faults.add("task " + id + " passed a limit");
      }
      if (perKey == 1 && latest[key][id / TASKS_EACH] > id) {
        faults.add("task " + id + " ran out of order");
      }
      latest[key][id / TASKS_EACH] = id;
    }

    private int leave(int key) {
      running.decrementAndGet();
      return runningByKey.decrementAndGet(key);
    }
  }
}
