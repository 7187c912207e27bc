package io.concurrentpq.testing;

import static java.util.concurrent.TimeUnit.NANOSECONDS;
import static org.junit.jupiter.api.Assertions.assertEquals;

import io.concurrentpq.blocking.ScheduledTask;
import io.concurrentpq.contract.Rounds;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.SplittableRandom;
import java.util.concurrent.RejectedExecutionException;
import org.junit.jupiter.api.Test;

/** Runs random programs on the scheduler and on a list that is searched at every step. */
class ModelTest {
  private static final long NEVER = Long.MAX_VALUE;
  private static final long[] PRIORITIES = {Long.MIN_VALUE, -1, 0, 0, 0, 1, Long.MAX_VALUE};

  @Test
  void randomProgramsMatchTheModel() {
    for (int seed = 0; seed < Rounds.of(300); seed++) {
      assertEquals(new Model().play(seed), new Real().play(seed), "seed " + seed);
    }
  }

  /**
   * A program, which logs all that it can see. Its tasks schedule, move, cancel, take time and
   * fail.
   */
  private abstract static class Program {
    final List<String> log = new ArrayList<>();
    private SplittableRandom random;
    private int tasks;

    abstract void schedule(
        long priority, Runnable task, long delay, long period, boolean fixedRate);

    abstract boolean cancel(int id);

    abstract boolean reschedule(int id, long delay);

    abstract boolean reprioritize(int id, long priority);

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
      } else if (choice < 70 && tasks > 0) {
        log.add("move " + reschedule(random.nextInt(tasks), random.nextInt(-1, 12)));
      } else if (choice < 90 && tasks > 0) {
        log.add("rank " + reprioritize(random.nextInt(tasks), priority()));
      } else {
        int id = tasks;
        long delay = random.nextInt(20) == 0 ? NEVER : random.nextInt(-2, 12);
        long period = random.nextInt(6) > 0 ? 0 : random.nextInt(9) == 0 ? NEVER : 2 + id % 5;
        try {
          schedule(priority(), () -> run(id), delay, period, random.nextBoolean());
          tasks++;
        } catch (RejectedExecutionException e) {
          log.add("rejected");
        }
      }
    }

    private long priority() {
      return PRIORITIES[random.nextInt(PRIORITIES.length)];
    }

    private void run(int id) {
      log.add(id + " ran at " + now());
      if (random.nextInt(8) == 0) {
        jump(random.nextInt(4));
      }
      if (random.nextInt(16) == 0) {
        log.add("move self " + reschedule(id, random.nextInt(6)));
      }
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
    private final List<ScheduledTask<?>> futures = new ArrayList<>();

    @Override
    void schedule(long priority, Runnable task, long delay, long period, boolean fixedRate) {
      Duration first = Duration.ofNanos(delay);
      futures.add(
          period == 0
              ? time.schedule(priority, task, first)
              : fixedRate
                  ? time.scheduleAtFixedRate(priority, task, first, Duration.ofNanos(period))
                  : time.scheduleWithFixedDelay(priority, task, first, Duration.ofNanos(period)));
    }

    @Override
    boolean reschedule(int id, long delay) {
      return futures.get(id).reschedule(Duration.ofNanos(delay));
    }

    @Override
    boolean reprioritize(int id, long priority) {
      return futures.get(id).reprioritize(priority);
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
      long priority;
      long arrival;
      boolean moved;
      long period;
      boolean fixedRate;
      boolean queued = true;
      char outcome = '-';
    }

    private final List<Timer> timers = new ArrayList<>();
    private long now;
    private long arrivals;
    private boolean addedWithoutDelay;
    private boolean shutdown;

    private List<Timer> queue() {
      return timers.stream()
          .filter(timer -> timer.queued && timer.outcome == '-')
          .sorted(
              Comparator.<Timer>comparingLong(timer -> Math.max(timer.due, now))
                  .thenComparingLong(timer -> timer.priority)
                  .thenComparingLong(timer -> timer.due)
                  .thenComparingLong(timer -> timer.arrival))
          .toList();
    }

    private static long plus(long time, long delay) {
      return delay == NEVER ? NEVER : time + Math.max(delay, 0);
    }

    @Override
    void schedule(long priority, Runnable task, long delay, long period, boolean fixedRate) {
      if (shutdown) {
        throw new RejectedExecutionException();
      }
      Timer timer = new Timer();
      timer.id = timers.size();
      timer.task = task;
      timer.due = plus(now, delay);
      timer.period = period;
      timer.fixedRate = fixedRate;
      timer.priority = priority;
      timer.arrival = arrivals++;
      timers.add(timer);
      addedWithoutDelay |= delay <= 0;
    }

    @Override
    boolean reschedule(int id, long delay) {
      Timer timer = timers.get(id);
      if (timer.outcome != '-' || (timer.period == 0 ? !timer.queued : shutdown)) {
        return false;
      }
      timer.due = plus(now, delay);
      timer.arrival = arrivals++;
      timer.moved = true;
      addedWithoutDelay |= delay <= 0;
      return true;
    }

    @Override
    boolean reprioritize(int id, long priority) {
      Timer timer = timers.get(id);
      if (!queue().contains(timer)) {
        return false;
      }
      timer.priority = priority;
      timer.arrival = arrivals++;
      return true;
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
      runUpTo(now + nanos, false);
    }

    private long earliest() {
      return queue().stream().mapToLong(timer -> timer.due).min().orElse(NEVER);
    }

    private void runUpTo(long end, boolean followsNewTasks) {
      Throwable failure = null;
      while (earliest() <= end) {
        Timer timer = queue().get(0);
        now = Math.max(now, timer.due);
        timer.queued = false;
        timer.moved = false;
        addedWithoutDelay = false;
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
          timer.due =
              timer.moved ? timer.due : plus(timer.fixedRate ? timer.due : now, timer.period);
        }
        end = followsNewTasks && addedWithoutDelay ? now : end;
      }
      now = Math.max(now, end);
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
      if (earliest() == NEVER) {
        return false;
      }
      runUpTo(Math.max(now, earliest()), true);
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
