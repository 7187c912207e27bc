package io.concurrentpq.fair;

import static java.time.Duration.ofNanos;
import static java.util.Comparator.comparingLong;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.concurrentpq.blocking.Permit;
import io.concurrentpq.blocking.RejectedException;
import io.concurrentpq.contract.Rounds;
import io.concurrentpq.testing.ManualScheduler;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.RejectedExecutionException;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/**
 * Random programs with random options, in manual time, against lists that are scanned. The model
 * lets the executor choose between keys of equal urgency, which {@link FairnessTest} checks.
 */
class ModelTest {
  private static final int NONE = Integer.MAX_VALUE;
  private static final String PENDING = "pending";
  private static final String DONE = "done";
  private static final String FAILED = "ArithmeticException";
  private static final String EXPIRED = "TimeoutException";
  private static final String CANCELLED = "CancellationException";

  @Test
  void everyOptionWorksWithEveryOther() {
    for (int seed = 0; seed < Rounds.of(600); seed++) {
      try {
        new Program(new Random(seed * 7919L)).run();
      } catch (AssertionError | RuntimeException e) {
        throw new AssertionError("seed " + seed, e);
      }
    }
  }

  private enum Kind {
    PLAIN,
    SYNC,
    ASYNC,
    PERMIT
  }

  private static final class Key {
    final int name;
    final List<Job> queued = new ArrayList<>();
    int limit;
    int running;
    long heldUntil;
    long spacedUntil;
    boolean paused;

    /** Whether its queued jobs have been kept from competing. Shares may then put it first. */
    boolean wasBlocked;

    Key(int name, int limit) {
      this.name = name;
      this.limit = limit;
    }
  }

  private static final class Job {
    final CompletableFuture<String> stage = new CompletableFuture<>();
    Key key;
    Kind kind;
    boolean isRequest;
    long priority;
    int cost = 1;
    long submitted;
    long deadline = Long.MAX_VALUE;
    CompletableFuture<?> future;
    Permit permit;
    String expected = PENDING;

    String actual() {
      return future.handle((value, e) -> e == null ? DONE : describe(e)).getNow(PENDING);
    }

    String rejection(String reason) {
      return isRequest ? reason : "RejectedExecutionException";
    }

    private static String describe(Throwable e) {
      return e instanceof RejectedException rejected
          ? rejected.reason().name()
          : e.getClass().getSimpleName();
    }
  }

  private static final class Program {
    /** One token arrives in so many nanoseconds. */
    private static final int REFILL = 20;

    private final Random random;
    private final int perKey;
    private final int capacity;
    private final int capacityPerKey;
    private final int spacing;
    private final int maximumWait;
    private final int bucket;
    private final boolean acrossKeys;
    private final List<Key> keys;
    private final ManualScheduler time = new ManualScheduler();
    private final FairExecutor<Integer> executor;

    private final List<Job> jobs = new ArrayList<>();
    private final List<Job> running = new ArrayList<>();
    private final List<Job> seenToStart = new ArrayList<>();
    private final Map<String, Long> totals = new HashMap<>();
    private int concurrency;
    private long now;
    private long totalWait;
    private boolean shutDown;

    /** The bucket's contents, as the nanoseconds that they took to arrive. */
    private long tokenTime;

    /** A job that is known to have the turn, and to wait only for tokens. */
    private Job awaitingTokens;

    Program(Random random) {
      this.random = random;
      concurrency = 1 + random.nextInt(4);
      perKey = perhaps(2);
      capacity = perhaps(30);
      capacityPerKey = perhaps(8);
      spacing = random.nextBoolean() ? 0 : 10 * random.nextInt(1, 30);
      maximumWait = random.nextBoolean() ? NONE : 10 * random.nextInt(1, 200);
      bucket = random.nextInt(3) == 0 ? random.nextInt(1, 8) : NONE;
      tokenTime = (long) bucket * REFILL;
      acrossKeys = random.nextBoolean();
      keys = IntStream.range(0, 1 + random.nextInt(6)).mapToObj(i -> new Key(i, perKey)).toList();
      // Half the clocks wrap on the way.
      long start = random.nextBoolean() ? -5 : Long.MAX_VALUE - 1_000;
      FairExecutor.Builder<Integer> builder =
          FairExecutor.<Integer>builder()
              .concurrency(concurrency)
              .concurrencyPerKey(perKey)
              .queueCapacity(capacity)
              .queueCapacityPerKey(capacityPerKey)
              .spacing(ofNanos(spacing))
              .share(name -> 1 + name % 3)
              .runOn(Runnable::run)
              .time(time, () -> start + time.nanoTime());
      if (maximumWait != NONE) {
        builder.maximumWait(ofNanos(maximumWait));
      }
      if (bucket != NONE) {
        builder.rate(bucket, ofNanos(tokenTime));
      }
      if (acrossKeys) {
        builder.priorityAcrossKeys();
      }
      executor = (random.nextBoolean() ? builder.chargeByCost() : builder).build();
    }

    void run() {
      int submissions = random.nextInt(5, 40);
      for (int step = 0; step < 200; step++) {
        Key key = keys.get(Math.min(random.nextInt(keys.size()), random.nextInt(keys.size())));
        switch (random.nextInt(submissions + 14)) {
          case 0, 1, 2 -> configure(key);
          case 3, 4 -> cancel();
          case 5, 6, 7, 8 -> advance(10 * random.nextInt(20));
          case 9, 10, 11, 12, 13 -> endOne();
          default -> submit(key);
        }
        fill();
        if (step > 150 && random.nextInt(50) == 0) {
          shutDown(random.nextBoolean());
        }
        check();
      }
      shutDown(false);
      while (queued() + running.size() > 0) {
        endOne();
        fill();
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
      job.submitted = now;
      job.kind = List.of(Kind.values()).get(Math.min(random.nextInt(6), 2 + random.nextInt(2)));
      boolean rejected = job.kind == Kind.PLAIN ? !execute(job) : submitWithFuture(job);
      if (shutDown) {
        reject(job, "SHUT_DOWN");
        assertTrue(rejected);
        return;
      }
      key.queued.add(job);
      if (!acrossKeys && !candidates().contains(awaitingTokens)) {
        // Its key has a more urgent task now, and so competes anew.
        awaitingTokens = null;
      }
      Job victim =
          allQueued().stream()
              .filter(other -> other != job && other.future != null)
              .filter(other -> other.actual().equals(other.rejection("EVICTED")))
              .findAny()
              .orElse(null);
      boolean isKeyFull = key.queued.size() > capacityPerKey;
      if (rejected || victim != null) {
        assertTrue(isKeyFull || queued() > capacity, "there was room");
        assertFalse(candidates().equals(List.of(job)) && canStart(job), "it could have started");
        List<Job> victims = isKeyFull ? List.of() : possibleVictims(job);
        assertTrue(rejected ? victims.isEmpty() : victims.contains(victim));
        reject(
            rejected ? job : victim,
            !rejected ? "EVICTED" : isKeyFull ? "KEY_QUEUE_FULL" : "QUEUE_FULL");
      } else if (isKeyFull || queued() > capacity) {
        // A new task can take the turn from one that waits for tokens, and so let a third start.
        assertFalse(seenToStart.isEmpty(), "there was no room");
        fill();
        assertTrue(key.queued.size() <= capacityPerKey && queued() <= capacity);
      }
    }

    private boolean execute(Job job) {
      try {
        executor.forKey(job.key.name).execute(() -> seenToStart.add(job));
        return true;
      } catch (RejectedExecutionException e) {
        return false;
      }
    }

    /** Returns whether it was rejected. */
    private boolean submitWithFuture(Job job) {
      job.priority = new long[] {Long.MIN_VALUE, 0, 0, 1, Long.MAX_VALUE}[random.nextInt(5)];
      job.isRequest = job.kind == Kind.PERMIT || random.nextBoolean();
      int wait = maximumWait;
      if (job.isRequest) {
        job.cost = random.nextInt(1, 6);
        FairExecutor.Request request =
            executor.request(job.key.name).priority(job.priority).cost(job.cost);
        if (random.nextInt(3) == 0) {
          wait = 10 * random.nextInt(1, 100);
          request = request.maximumWait(ofNanos(wait));
        }
        job.future = submitRequest(job, request);
      } else if (job.kind == Kind.ASYNC) {
        job.future = executor.submitAsync(job.key.name, job.priority, () -> seen(job, job.stage));
      } else {
        job.future = executor.submit(job.key.name, job.priority, () -> seen(job, DONE));
      }
      job.deadline = wait == NONE ? Long.MAX_VALUE : now + wait;
      jobs.add(job);
      return job.future.isCompletedExceptionally();
    }

    @SuppressWarnings("FutureReturnValueIgnored")
    private CompletableFuture<?> submitRequest(Job job, FairExecutor.Request request) {
      if (job.kind == Kind.PERMIT) {
        CompletableFuture<Permit> future = request.acquireAsync();
        future.thenAccept(permit -> job.permit = seen(job, permit));
        return future;
      } else if (job.kind == Kind.ASYNC) {
        return request.submitAsync(() -> seen(job, job.stage));
      }
      return random.nextBoolean()
          ? request.submit(() -> seen(job, DONE))
          : request.run(() -> seenToStart.add(job));
    }

    private <T> T seen(Job job, T result) {
      seenToStart.add(job);
      return result;
    }

    /** Returns the newest job of each longest key at the least urgent level, if it gives way. */
    private List<Job> possibleVictims(Job newcomer) {
      List<Job> evictable = allQueued().stream().filter(job -> job.future != null).toList();
      long worst = evictable.stream().mapToLong(this::level).max().orElse(Long.MIN_VALUE);
      Map<Key, Job> newest = new HashMap<>();
      evictable.stream()
          .filter(job -> level(job) == worst)
          .forEach(job -> newest.put(job.key, job));
      long longest = newest.values().stream().mapToLong(this::peers).max().orElse(0);
      boolean givesWay =
          worst == level(newcomer) ? longest >= peers(newcomer) - 1 + 2 : worst > level(newcomer);
      return newest.values().stream().filter(job -> givesWay && peers(job) == longest).toList();
    }

    private long level(Job job) {
      return acrossKeys ? job.priority : 0;
    }

    private long peers(Job job) {
      return job.key.queued.stream().filter(other -> level(other) == level(job)).count();
    }

    private void configure(Key key) {
      int number = random.nextInt(1, 5);
      switch (random.nextInt(8)) {
        case 0, 1 -> {
          executor.hold(key.name, ofNanos(100L * number));
          key.heldUntil = Math.max(key.heldUntil, now + 100L * number);
        }
        case 2 -> {
          executor.pause(key.name);
          key.paused = !shutDown;
        }
        case 3, 4 -> {
          executor.resume(key.name);
          key.paused = false;
          key.heldUntil = 0;
        }
        case 5 -> {
          executor.setConcurrency(number);
          concurrency = number;
        }
        case 6 -> {
          executor.setConcurrency(key.name, number);
          key.limit = number;
        }
        default -> {
          executor.resetConcurrency(key.name);
          key.limit = perKey;
        }
      }
    }

    private void cancel() {
      if (jobs.isEmpty()) {
        return;
      }
      Job job = jobs.get(jobs.size() - 1 - random.nextInt(Math.min(20, jobs.size())));
      boolean wins = job.expected.equals(PENDING);
      assertEquals(wins || job.expected.equals(CANCELLED), job.future.cancel(random.nextBoolean()));
      if (wins && running.contains(job)) {
        job.expected = CANCELLED;
        assertEquals(job.isRequest, job.stage.isCancelled());
        if (job.isRequest) {
          end(job, CANCELLED);
        }
      } else if (wins) {
        drop(job, CANCELLED, CANCELLED);
      }
    }

    private void endOne() {
      if (running.isEmpty()) {
        return;
      }
      Job job = running.get(random.nextInt(running.size()));
      if (job.kind == Kind.PERMIT) {
        job.permit.close();
        job.permit.close();
        end(job, DONE);
      } else if (random.nextBoolean()) {
        job.stage.complete(DONE);
        end(job, DONE);
      } else {
        job.stage.completeExceptionally(new ArithmeticException());
        end(job, FAILED);
      }
    }

    private void shutDown(boolean abruptly) {
      shutDown = true;
      if (abruptly) {
        executor.shutdownNow();
        allQueued().forEach(job -> drop(job, CANCELLED, CANCELLED));
      } else {
        executor.shutdown();
      }
      keys.forEach(key -> key.paused = false);
      fill();
    }

    /** Stops just before and at each time when something is due, to see that it happens then. */
    private void advance(int nanos) {
      long target = now + nanos;
      while (now < target) {
        long next =
            Stream.of(
                    keys.stream().map(key -> Math.max(key.heldUntil, key.spacedUntil)),
                    allQueued().stream().map(job -> job.deadline),
                    candidates().stream().map(job -> now + missingTokenTime(job)))
                .flatMap(times -> times)
                .filter(due -> due > now)
                .reduce(target, Math::min);
        time.advance(ofNanos(next - now - 1));
        check();
        time.advance(ofNanos(1));
        tokenTime = Math.min(tokenTime + next - now, (long) bucket * REFILL);
        now = next;
        for (Job job : allQueued()) {
          if (job.deadline <= now) {
            drop(job, EXPIRED, EXPIRED);
          }
        }
        fill();
      }
    }

    /** Gives out all free slots, and only then lets those tasks run, one by one. */
    private void fill() {
      Deque<Job> granted = new ArrayDeque<>();
      while (true) {
        Job job = seenToStart.stream().filter(this::canStart).findFirst().orElse(null);
        if (job != null) {
          start(job);
          granted.add(job);
        } else if (granted.isEmpty()) {
          break;
        } else if (granted.peek().kind == Kind.PLAIN || granted.peek().kind == Kind.SYNC) {
          end(granted.remove(), DONE);
        } else {
          granted.remove();
        }
      }
      List<Job> candidates = candidates();
      if (running.size() < concurrency && !candidates.isEmpty()) {
        assertTrue(candidates.stream().anyMatch(job -> missingTokenTime(job) > 0), "a free slot");
        awaitingTokens = candidates.size() == 1 ? candidates.get(0) : awaitingTokens;
      }
      for (Key key : keys) {
        boolean competes = candidates.stream().anyMatch(job -> job.key == key);
        key.wasBlocked = !key.queued.isEmpty() && (key.wasBlocked || !competes);
      }
      if (!candidates.contains(awaitingTokens)) {
        awaitingTokens = null;
      }
    }

    /** Returns the first job of each key that may start, as far as those are the most urgent. */
    private List<Job> candidates() {
      List<Job> firsts =
          keys.stream()
              .filter(key -> !key.paused && key.running < key.limit)
              .filter(key -> Math.max(key.heldUntil, key.spacedUntil) <= now)
              .flatMap(key -> key.queued.stream().min(comparingLong(job -> job.priority)).stream())
              .toList();
      long best = firsts.stream().mapToLong(this::level).min().orElse(0);
      return new ArrayList<>(firsts.stream().filter(job -> level(job) == best).toList());
    }

    private boolean canStart(Job job) {
      List<Job> candidates = candidates();
      return running.size() < concurrency
          && candidates.contains(job)
          && missingTokenTime(job) == 0
          && (job == awaitingTokens || job.key.wasBlocked || !candidates.contains(awaitingTokens));
    }

    private long missingTokenTime(Job job) {
      return Math.max(0, (long) Math.min(job.cost, bucket) * REFILL - tokenTime);
    }

    private void start(Job job) {
      seenToStart.remove(job);
      job.key.queued.remove(job);
      job.key.running++;
      job.key.spacedUntil = now + spacing;
      running.add(job);
      tokenTime -= (long) job.cost * REFILL;
      totalWait += now - job.submitted;
      job.expected = job.kind == Kind.PERMIT ? DONE : PENDING;
    }

    private void end(Job job, String outcome) {
      running.remove(job);
      job.key.running--;
      drop(job, outcome, job.expected.equals(CANCELLED) ? CANCELLED : outcome);
    }

    private void reject(Job job, String reason) {
      drop(job, job.rejection(reason), "rejected");
    }

    private void drop(Job job, String outcome, String total) {
      job.key.queued.remove(job);
      job.expected = job.expected.equals(PENDING) ? outcome : job.expected;
      totals.merge(total, 1L, Long::sum);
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
        assertEquals(job.expected, job.future.isDone() ? job.actual() : PENDING);
      }
      jobs.removeIf(job -> job.future.isDone() && random.nextInt(4) == 0);
      FairExecutor.Stats stats = executor.stats();
      assertEquals(
          Stream.of(DONE, FAILED, "rejected", EXPIRED, CANCELLED)
              .map(name -> totals.getOrDefault(name, 0L))
              .toList(),
          List.of(
              stats.completed(),
              stats.failed(),
              stats.rejected(),
              stats.expired(),
              stats.cancelled()));
      assertEquals(totalWait, stats.totalWait().toNanos());
    }
  }
}
