package io.concurrentpq.testing;

import static java.util.concurrent.TimeUnit.NANOSECONDS;
import static org.junit.jupiter.api.Assertions.assertEquals;

import io.concurrentpq.contract.Rounds;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.SplittableRandom;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.ScheduledFuture;
import org.junit.jupiter.api.Test;

/** Runs random programs on the scheduler and on a list that is searched at every step. */
class ModelTest {
  private static final long NEVER = Long.MAX_VALUE;

  @Test
  void randomProgramsMatchTheModel() {
    for (int seed = 0; seed < Rounds.of(300); seed++) {
      assertEquals(new Model().play(seed), new Real().play(seed), "seed " + seed);
    }
  }

  /** A program, which logs all that it can see. Its tasks schedule, cancel and fail. */
  private abstract static class Program {
    final List<String> log = new ArrayList<>();
    private SplittableRandom random;
    private int tasks;

    abstract void schedule(Runnable task, long delay, long period, boolean fixedRate);

    abstract boolean cancel(int id);

    abstract void advance(long nanos);

    abstract void jump(long nanos);

    abstract boolean advanceToNext();

    abstract void shutdown();

    abstract int shutdownNow();

    abstract long now();

    abstract String state();

    List<String> play(int seed) {
      random = new SplittableRandom(seed);
      for (int step = 0; step < 60; step++) {
        try {
          switch (random.nextInt(8)) {
            case 0, 1 -> advance(random.nextInt(8));
            case 2 -> jump(random.nextInt(12));
            case 3 -> log.add("next " + advanceToNext());
            default -> act();
          }
        } catch (AssertionError e) {
          log.add("failed " + e.getCause().getMessage());
        }
        log.add(now() + " " + state());
      }
      return log;
    }

    private void act() {
      int choice = random.nextInt(200);
      if (choice == 0) {
        shutdown();
      } else if (choice == 1) {
        log.add("unrun " + shutdownNow());
      } else if (choice < 50 && tasks > 0) {
        log.add("cancel " + cancel(random.nextInt(tasks)));
      } else {
        int id = tasks;
        long delay = random.nextInt(20) == 0 ? NEVER : random.nextInt(-2, 12);
        long period = random.nextInt(6) > 0 ? 0 : random.nextInt(9) == 0 ? NEVER : 2 + id % 5;
        try {
          schedule(() -> run(id), delay, period, random.nextBoolean());
          tasks++;
        } catch (RejectedExecutionException e) {
          log.add("rejected");
        }
      }
    }

    private void run(int id) {
      log.add(id + " ran at " + now());
      if (random.nextInt(4) == 0) {
        act();
      }
      if (random.nextInt(12) == 0) {
        throw new IllegalStateException("task " + id);
      }
    }
  }

  private static final class Real extends Program {
    private final ManualScheduler time = new ManualScheduler();
    private final List<ScheduledFuture<?>> futures = new ArrayList<>();

    @Override
    void schedule(Runnable task, long delay, long period, boolean fixedRate) {
      futures.add(
          period == 0
              ? time.schedule(task, delay, NANOSECONDS)
              : fixedRate
                  ? time.scheduleAtFixedRate(task, delay, period, NANOSECONDS)
                  : time.scheduleWithFixedDelay(task, delay, period, NANOSECONDS));
    }

    @Override
    boolean cancel(int id) {
      return futures.get(id).cancel(true);
    }

    @Override
    void advance(long nanos) {
      time.advance(Duration.ofNanos(nanos));
    }

    @Override
    void jump(long nanos) {
      time.jump(Duration.ofNanos(nanos));
    }

    @Override
    boolean advanceToNext() {
      return time.advanceToNext();
    }

    @Override
    void shutdown() {
      time.shutdown();
    }

    @Override
    int shutdownNow() {
      return time.shutdownNow().size();
    }

    @Override
    long now() {
      return time.nanoTime();
    }

    @Override
    String state() {
      return time.pending().stream()
              .map(future -> futures.indexOf(future) + " in " + future.getDelay(NANOSECONDS))
              .toList()
          + " "
          + futures.stream().map(f -> f.isCancelled() ? 'c' : f.isDone() ? 'd' : '-').toList()
          + time.isTerminated()
          + Thread.interrupted();
    }
  }

  private static final class Model extends Program {
    private static final class Timer {
      int id;
      Runnable task;
      long due;
      long period;
      boolean fixedRate;
      boolean queued = true;
      char outcome = '-';
    }

    private final List<Timer> timers = new ArrayList<>();
    private long now;
    private boolean shutdown;

    private List<Timer> queue() {
      return timers.stream()
          .filter(timer -> timer.queued && timer.outcome == '-')
          .sorted(Comparator.comparingLong(timer -> timer.due))
          .toList();
    }

    private static long plus(long time, long delay) {
      return delay == NEVER ? NEVER : time + Math.max(delay, 0);
    }

    @Override
    void schedule(Runnable task, long delay, long period, boolean fixedRate) {
      if (shutdown) {
        throw new RejectedExecutionException();
      }
      Timer timer = new Timer();
      timer.id = timers.size();
      timer.task = task;
      timer.due = plus(now, delay);
      timer.period = period;
      timer.fixedRate = fixedRate;
      timers.add(timer);
    }

    @Override
    boolean cancel(int id) {
      Timer timer = timers.get(id);
      boolean open = timer.outcome == '-';
      timer.outcome = open ? 'c' : timer.outcome;
      return open;
    }

    @Override
    void advance(long nanos) {
      long end = now + nanos;
      Throwable failure = null;
      while (!queue().isEmpty() && queue().get(0).due <= end) {
        Timer timer = queue().get(0);
        now = Math.max(now, timer.due);
        timer.queued = false;
        char outcome = timer.period == 0 ? 'd' : '-';
        try {
          timer.task.run();
        } catch (IllegalStateException e) {
          outcome = 'd';
          failure = (failure == null && timer.outcome == '-') ? e : failure;
        }
        if (timer.outcome == '-') {
          timer.outcome = (outcome == '-' && shutdown) ? 'c' : outcome;
          timer.queued = true;
          timer.due = plus(timer.fixedRate ? timer.due : now, timer.period);
        }
      }
      now = end;
      if (failure != null) {
        throw new AssertionError(failure);
      }
    }

    @Override
    void jump(long nanos) {
      now += nanos;
    }

    @Override
    boolean advanceToNext() {
      if (queue().isEmpty() || queue().get(0).due == NEVER) {
        return false;
      }
      advance(Math.max(0, queue().get(0).due - now));
      return true;
    }

    @Override
    void shutdown() {
      shutdown = true;
      queue().stream().filter(timer -> timer.period != 0).forEach(timer -> timer.outcome = 'c');
    }

    @Override
    int shutdownNow() {
      shutdown = true;
      List<Timer> unrun = queue();
      unrun.forEach(timer -> timer.queued = false);
      return unrun.size();
    }

    @Override
    long now() {
      return now;
    }

    @Override
    String state() {
      return queue().stream()
              .map(t -> t.id + " in " + (t.due == NEVER ? NEVER : t.due - now))
              .toList()
          + " "
          + timers.stream().map(timer -> timer.outcome).toList()
          + (shutdown && queue().isEmpty())
          + false;
    }
  }
}
