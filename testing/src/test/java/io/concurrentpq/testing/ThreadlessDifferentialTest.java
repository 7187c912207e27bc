package io.concurrentpq.testing;

import static java.util.concurrent.TimeUnit.DAYS;
import static java.util.concurrent.TimeUnit.HOURS;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertInstanceOf;

import io.concurrentpq.blocking.PriorityScheduler;
import io.concurrentpq.contract.Rounds;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.concurrent.Callable;
import java.util.concurrent.CancellationException;
import java.util.concurrent.Delayed;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.ScheduledThreadPoolExecutor;
import java.util.concurrent.ThreadFactory;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/**
 * Random programs that need no threads see the same on the JDK's scheduler, ours and the manual
 * one.
 */
class ThreadlessDifferentialTest {
  private static final ThreadFactory NO_THREADS = worker -> null;

  @Test
  void randomProgramsSeeTheSame() {
    for (int seed = 0; seed < Rounds.of(1000); seed++) {
      var jdk = new ScheduledThreadPoolExecutor(1, NO_THREADS);
      jdk.setRemoveOnCancelPolicy(true);
      List<String> expected = new Program(seed, jdk).run();
      assertEquals(
          expected, new Program(seed, new PriorityScheduler(1, NO_THREADS)).run(), "seed " + seed);
      assertEquals(expected, new Program(seed, new ManualScheduler()).run(), "seed " + seed);
    }
  }

  private static final class Program {
    private final SplittableRandom random;
    private final ScheduledExecutorService scheduler;
    private final List<Future<?>> futures = new ArrayList<>();
    private final List<String> seen = new ArrayList<>();

    Program(long seed, ScheduledExecutorService scheduler) {
      random = new SplittableRandom(seed);
      this.scheduler = scheduler;
    }

    List<String> run() {
      for (int step = 0; step < 40; step++) {
        int choice = random.nextInt(step < 20 ? 16 : 18);
        if (choice < 11) {
          act();
        } else if (choice < 16) {
          runDue();
        } else if (choice == 16) {
          scheduler.shutdown();
        } else {
          seen.add(scheduler.shutdownNow().stream().map(this::idOf).sorted().toList().toString());
        }
        seen.add(
            futures.stream().map(Program::describe).toList()
                + " "
                + pending()
                + " "
                + scheduler.isShutdown()
                + " "
                + scheduler.isTerminated());
      }
      return seen;
    }

    /** Tasks do this too. */
    private void act() {
      int id = futures.size();
      if (id > 0 && random.nextInt(3) == 0) {
        seen.add("cancel " + futures.get(random.nextInt(id)).cancel(false));
        return;
      }
      Runnable task = () -> perform(id);
      Callable<Integer> callable = Executors.callable(task, id);
      long days = random.nextBoolean() ? random.nextInt(-1, 1) : random.nextInt(1, 9);
      try {
        futures.add(
            switch (random.nextInt(7)) {
              case 0 -> scheduler.submit(task);
              case 1 -> scheduler.submit(task, id);
              case 2 -> scheduler.submit(callable);
              case 3 -> scheduler.schedule(callable, days, DAYS);
              case 4 ->
                  scheduler.scheduleAtFixedRate(
                      task, days, 100L * (id % 9 == 8 ? 0 : id + 1), DAYS);
              case 5 -> scheduler.scheduleWithFixedDelay(task, days, 100L * (id + 1), DAYS);
              default -> scheduler.schedule(task, days, DAYS);
            });
      } catch (RejectedExecutionException | IllegalArgumentException e) {
        seen.add(e.getClass().getSimpleName());
      }
    }

    private void perform(int id) {
      seen.add("run " + id);
      int choice = random.nextInt(6);
      if (choice == 0) {
        throw new ArithmeticException();
      } else if (choice < 3) {
        act();
      }
    }

    private void runDue() {
      if (scheduler instanceof ThreadPoolExecutor pool) {
        for (Runnable due = pool.getQueue().poll(); due != null; due = pool.getQueue().poll()) {
          due.run();
        }
        // A worker would now see whether the pool has ended.
        pool.purge();
        return;
      }
      try {
        ((ManualScheduler) scheduler).runDue();
      } catch (AssertionError reported) {
        assertInstanceOf(ArithmeticException.class, reported.getCause());
        runDue();
      }
    }

    private List<Integer> pending() {
      Stream<?> waiting =
          scheduler instanceof ThreadPoolExecutor pool
              ? pool.getQueue().stream().sorted()
              : ((ManualScheduler) scheduler).pending().stream();
      return waiting.map(this::idOf).toList();
    }

    private int idOf(Object future) {
      return Arrays.asList(futures.toArray()).indexOf(future);
    }

    private static String describe(Future<?> future) {
      try {
        return future.isDone()
            ? String.valueOf(future.get())
            : "in " + Math.round(((Delayed) future).getDelay(HOURS) / 24.0);
      } catch (InterruptedException | ExecutionException | CancellationException e) {
        return e.getClass().getSimpleName();
      }
    }
  }
}
