package io.concurrentpq.fair;

import static java.util.Comparator.comparingLong;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNotNull;
import static org.junit.jupiter.api.Assertions.assertSame;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.concurrentpq.contract.Rounds;
import io.concurrentpq.testing.ManualScheduler;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Random;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.RejectedExecutionException;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/**
 * Random programs with random options, in manual time, against lists that are scanned. Where keys
 * tie, the model accepts either and follows the executor.
 */
class ModelTest {
  private static final int NONE = Integer.MAX_VALUE;
  private static final String REJECTED = "RejectedExecutionException";
  private static final String CANCELLED = "CancellationException";

  @Test
  void everyOptionWorksWithEveryOther() {
    for (int seed = 0; seed < Rounds.of(600); seed++) {
      try {
        new Program(new Random(seed)).run();
      } catch (AssertionError | RuntimeException e) {
        throw new AssertionError("seed " + seed, e);
      }
    }
  }

  private static final class Key {
    final int name;
    final int share;
    final List<Job> queued = new ArrayList<>();
    int running;
    double used;
    long notBefore;
    boolean competing;
    boolean delayed;
    double floorOnEntering;

    Key(int name, int share) {
      this.name = name;
      this.share = share;
    }

    double rank() {
      return Math.max(used, floorOnEntering);
    }
  }

  private static final class Job {
    final CompletableFuture<String> stage = new CompletableFuture<>();
    Key key;
    long priority;
    long deadline = Long.MAX_VALUE;
    boolean async;

    /** Null for a task of forKey. */
    CompletableFuture<String> future;

    String expected = "pending";

    String actual() {
      return future.handle((value, e) -> e == null ? value : name(e)).getNow("pending");
    }

    private static String name(Throwable e) {
      return e.getClass().getSimpleName();
    }
  }

  private static final class Program {
    private final Random random;
    private final int concurrency;
    private final int perKey;
    private final int capacity;
    private final int capacityPerKey;
    private final int spacing;
    private final int maximumWait;
    private final List<Key> keys;
    private final ManualScheduler time = new ManualScheduler();
    private final FairExecutor<Integer> executor;

    private final List<Job> jobs = new ArrayList<>();
    private final List<Job> running = new ArrayList<>();
    private final Deque<Job> seenToStart = new ArrayDeque<>();
    private long now;
    private double floor;
    private boolean shutDown;

    Program(Random random) {
      this.random = random;
      concurrency = 1 + random.nextInt(4);
      perKey = perhaps(2);
      capacity = perhaps(30);
      capacityPerKey = perhaps(8);
      spacing = random.nextBoolean() ? 0 : 10 * random.nextInt(1, 30);
      maximumWait = random.nextBoolean() ? NONE : 10 * random.nextInt(1, 200);
      keys =
          IntStream.range(0, 1 + random.nextInt(6))
              .mapToObj(name -> new Key(name, 1 + random.nextInt(3)))
              .toList();
      // Half the clocks wrap on the way.
      long start = random.nextBoolean() ? -5 : Long.MAX_VALUE - 1_000;
      FairExecutor.Builder<Integer> builder =
          FairExecutor.<Integer>builder()
              .concurrency(concurrency)
              .concurrencyPerKey(perKey)
              .queueCapacity(capacity)
              .queueCapacityPerKey(capacityPerKey)
              .spacing(Duration.ofNanos(spacing))
              .share(name -> keys.get(name).share)
              .runOn(Runnable::run)
              .time(time, () -> start + time.nanoTime());
      executor =
          (maximumWait == NONE ? builder : builder.maximumWait(Duration.ofNanos(maximumWait)))
              .build();
    }

    void run() {
      int submissions = random.nextInt(5, 40);
      for (int step = 0; step < 200; step++) {
        Key key = keys.get(Math.min(random.nextInt(keys.size()), random.nextInt(keys.size())));
        switch (random.nextInt(submissions + 12)) {
          case 0 -> hold(key, 10 * random.nextInt(50));
          case 1, 2 -> cancel();
          case 3, 4, 5, 6 -> advance(10 * random.nextInt(20));
          case 7, 8, 9, 10, 11 -> endOne();
          default -> submit(key);
        }
        if (step > 150 && random.nextInt(50) == 0) {
          shutDown(random.nextBoolean());
        }
        check();
      }
      shutDown(false);
      while (queued() + running.size() > 0) {
        endOne();
        advance(300);
      }
      check();
      assertEquals(List.of(), time.pending());
    }

    private int perhaps(int most) {
      return random.nextBoolean() ? NONE : 1 + random.nextInt(most);
    }

    private void submit(Key key) {
      Job job = new Job();
      job.key = key;
      boolean thrown = false;
      int kind = random.nextInt(8);
      if (kind == 0) {
        try {
          executor.forKey(key.name).execute(() -> seenToStart.add(job));
        } catch (RejectedExecutionException e) {
          thrown = true;
        }
      } else {
        job.priority = new long[] {Long.MIN_VALUE, 0, 0, 1, Long.MAX_VALUE}[random.nextInt(5)];
        job.deadline = maximumWait == NONE ? Long.MAX_VALUE : now + maximumWait;
        job.async = kind > 1;
        job.future =
            job.async
                ? executor.submitAsync(key.name, job.priority, () -> seen(job, job.stage))
                : executor.submit(key.name, job.priority, () -> seen(job, "done"));
        jobs.add(job);
      }
      boolean accepted = makeRoom(key);
      assertEquals(!accepted && kind == 0, thrown);
      if (accepted) {
        if (key.queued.isEmpty() && key.running < perKey) {
          key.used = Math.max(key.used, floor);
        }
        key.queued.add(job);
        fill();
      } else {
        job.expected = REJECTED;
      }
    }

    private <T> T seen(Job job, T result) {
      seenToStart.add(job);
      return result;
    }

    private boolean makeRoom(Key key) {
      if (shutDown || key.queued.size() >= capacityPerKey) {
        return false;
      }
      if (queued() < capacity || (running.size() < concurrency && mayStart(key))) {
        return true;
      }
      List<Job> lasts = keys.stream().flatMap(Program::lastWithFuture).toList();
      int longest = lasts.stream().mapToInt(job -> job.key.queued.size()).max().orElse(0);
      if (longest < key.queued.size() + 2) {
        return false;
      }
      Job victim = lasts.stream().filter(job -> job.future.isDone()).findAny().orElseThrow();
      assertEquals(longest, victim.key.queued.size());
      drop(victim, REJECTED);
      return true;
    }

    private static Stream<Job> lastWithFuture(Key key) {
      return key.queued.stream().filter(job -> job.future != null).reduce((a, b) -> b).stream();
    }

    private void hold(Key key, int nanos) {
      executor.hold(key.name, Duration.ofNanos(nanos));
      key.notBefore = Math.max(key.notBefore, now + nanos);
      fill();
    }

    private void cancel() {
      if (!jobs.isEmpty()) {
        Job job = jobs.get(jobs.size() - 1 - random.nextInt(Math.min(20, jobs.size())));
        boolean cancels = job.expected.equals("pending") || job.expected.equals(CANCELLED);
        assertEquals(cancels, job.future.cancel(random.nextBoolean()));
        drop(job, CANCELLED);
        fill();
      }
    }

    private void endOne() {
      if (!running.isEmpty()) {
        Job job = running.get(random.nextInt(running.size()));
        if (random.nextBoolean()) {
          job.stage.complete("done");
          end(job, "done");
        } else {
          job.stage.completeExceptionally(new ArithmeticException());
          end(job, "ArithmeticException");
        }
        fill();
      }
    }

    private void shutDown(boolean abruptly) {
      shutDown = true;
      if (abruptly) {
        executor.shutdownNow();
        allQueued().forEach(job -> drop(job, CANCELLED));
      } else {
        executor.shutdown();
      }
    }

    /** Stops just before and at each time when something is due, to see that it happens then. */
    private void advance(int nanos) {
      long target = now + nanos;
      while (now < target) {
        long next =
            Stream.concat(
                    keys.stream().map(key -> key.notBefore),
                    allQueued().stream().map(job -> job.deadline))
                .filter(due -> due > now)
                .reduce(target, Math::min);
        time.advance(Duration.ofNanos(next - now - 1));
        check();
        time.advance(Duration.ofNanos(1));
        for (Key key : keys) {
          key.used += (double) (next - now) * key.running / key.share;
        }
        floor += queued() + running.size() == 0 ? (double) (next - now) : 0;
        now = next;
        for (Job job : allQueued()) {
          if (job.deadline <= now) {
            drop(job, "TimeoutException");
          }
        }
        fill();
      }
    }

    /** Gives out all free places, and only then lets those tasks begin, one by one. */
    private void fill() {
      Deque<Job> placed = new ArrayDeque<>();
      while (true) {
        List<Key> rivals = rivals();
        if (running.size() < concurrency && !rivals.isEmpty()) {
          placed.add(place(rivals));
        } else if (placed.isEmpty()) {
          return;
        } else if (placed.peek().async) {
          placed.remove();
        } else {
          end(placed.remove(), "done");
        }
      }
    }

    private List<Key> rivals() {
      for (Key key : keys) {
        boolean competing = !key.queued.isEmpty() && mayStart(key);
        if (competing && !key.competing) {
          key.used = key.delayed ? Math.max(key.used, floor) : key.used;
          key.floorOnEntering = floor;
        }
        key.delayed = !key.queued.isEmpty() && key.running < perKey && key.notBefore > now;
        key.competing = competing;
      }
      return keys.stream().filter(key -> key.competing).toList();
    }

    private Job place(List<Key> rivals) {
      Job job = seenToStart.poll();
      assertNotNull(job, "a place was left free");
      Key key = job.key;
      assertTrue(rivals.contains(key), "its key may not start");
      assertEquals(rivals.stream().mapToDouble(Key::rank).min().orElseThrow(), key.rank(), 1e-6);
      assertSame(key.queued.stream().min(comparingLong(j -> j.priority)).orElseThrow(), job);
      key.queued.remove(job);
      floor = Math.max(floor, key.used);
      key.used += 1.0 / key.share;
      key.running++;
      key.competing = false;
      key.notBefore = now + spacing;
      running.add(job);
      return job;
    }

    private boolean mayStart(Key key) {
      return key.running < perKey && key.notBefore <= now;
    }

    private void end(Job job, String outcome) {
      running.remove(job);
      job.key.running--;
      drop(job, outcome);
    }

    private void drop(Job job, String outcome) {
      job.key.queued.remove(job);
      job.expected = job.expected.equals("pending") ? outcome : job.expected;
    }

    private List<Job> allQueued() {
      return keys.stream().flatMap(key -> key.queued.stream()).toList();
    }

    private int queued() {
      return keys.stream().mapToInt(key -> key.queued.size()).sum();
    }

    private void check() {
      assertEquals(0, seenToStart.size(), "tasks that should not have started");
      assertEquals(queued(), executor.queued());
      assertEquals(running.size(), executor.running());
      keys.forEach(key -> assertEquals(key.queued.size(), executor.queued(key.name)));
      assertEquals(shutDown, executor.isShutdown());
      assertEquals(shutDown && queued() + running.size() == 0, executor.isTerminated());
      for (Job job : jobs) {
        assertEquals(job.expected, job.future.isDone() ? job.actual() : "pending");
      }
      jobs.removeIf(job -> job.future.isDone() && random.nextInt(4) == 0);
    }
  }
}
