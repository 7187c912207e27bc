package io.concurrentpq.blocking;

import static org.junit.jupiter.api.Assertions.assertEquals;

import io.concurrentpq.contract.Rounds;
import java.math.BigInteger;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.SplittableRandom;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.Test;

/** Runs seeded random programs on a semaphore and on a sorted list. */
class SemaphoreModelTest {

  @Test
  void agreesWithASortedList() {
    for (int seed = 0; seed < Rounds.of(300); seed++) {
      new Program(seed).run();
    }
  }

  private static final class Request {
    BigInteger rank;
    long weight;
    long arrival;
    String state = "waiting";
    CompletableFuture<Permit> future;
  }

  private static final class Program {
    private final SplittableRandom random;
    private final int seed;
    private final int capacity;
    private final long nanosPerLevel;
    private final PrioritySemaphore semaphore;

    private final List<Request> all = new ArrayList<>();
    private final List<Request> queue = new ArrayList<>();
    private final List<Request> open = new ArrayList<>();
    private long limit = 3;
    private long now;
    private long waited;
    private long granted;

    Program(int seed) {
      this.seed = seed;
      random = new SplittableRandom(seed);
      capacity = (int) oneOf(0, 1, 5, 70, Integer.MAX_VALUE);
      nanosPerLevel = oneOf(0, 0, 1, 10, Long.MAX_VALUE);
      long origin = oneOf(0, Long.MAX_VALUE - 100);
      var builder =
          PrioritySemaphore.builder(limit).queueCapacity(capacity).clock(() -> origin + now);
      semaphore =
          (nanosPerLevel == 0 ? builder : builder.ageing(Duration.ofNanos(nanosPerLevel))).build();
    }

    void run() {
      for (int step = 0; step < 300; step++) {
        switch (random.nextInt(step < 150 ? 14 : 8)) {
          case 0 -> now += random.nextInt(30);
          case 1 -> setLimit();
          case 2 -> cancel();
          case 3, 4, 5 -> close();
          case 6 -> tryAcquire();
          default -> acquire();
        }
        while (!queue.isEmpty() && fits(queue.get(0))) {
          grant(queue.remove(0));
        }
        assertEquals(
            List.of(limit, inUse(), queue.size()),
            List.of(semaphore.limit(), semaphore.inUse(), semaphore.queued()),
            "seed " + seed);
      }
      all.forEach(request -> assertEquals(request.state, stateOf(request.future), "seed " + seed));
      PrioritySemaphore.Stats stats = semaphore.stats();
      assertEquals(
          List.of(granted, count("QUEUE_FULL"), count("EVICTED"), count("cancelled"), waited),
          List.of(
              stats.granted(),
              stats.rejected(),
              stats.evicted(),
              stats.abandoned(),
              stats.totalWait().toNanos()),
          "seed " + seed);
    }

    private void acquire() {
      long priority = anyPriority();
      Request request = newRequest(priority);
      request.future = semaphore.acquireAsync(priority, request.weight);
      all.add(request);
      if (mayPass(request)) {
        grant(request);
        return;
      }
      queue.add(request);
      queue.sort(Comparator.comparing(one -> one.rank));
      if (queue.size() > capacity) {
        Request last = queue.remove(capacity);
        last.state = last == request ? "QUEUE_FULL" : "EVICTED";
      }
    }

    private void tryAcquire() {
      long priority = anyPriority();
      Request request = newRequest(priority);
      Permit permit = semaphore.tryAcquire(priority, request.weight);
      assertEquals(mayPass(request), permit != null, "seed " + seed);
      if (permit != null) {
        request.future = CompletableFuture.completedFuture(permit);
        grant(request);
      }
    }

    private void close() {
      if (!open.isEmpty()) {
        Permit permit = open.remove(random.nextInt(open.size())).future.getNow(null);
        permit.close();
        permit.close();
      }
    }

    private void cancel() {
      if (!queue.isEmpty()) {
        Request request = queue.remove(random.nextBoolean() ? 0 : random.nextInt(queue.size()));
        request.future.cancel(false);
        request.state = "cancelled";
      }
    }

    private void setLimit() {
      limit = random.nextInt(8);
      semaphore.setLimit(limit);
    }

    private Request newRequest(long priority) {
      Request request = new Request();
      request.weight = oneOf(1, 1, 1, 2, 3, 9);
      request.arrival = now;
      request.rank = BigInteger.valueOf(priority);
      if (nanosPerLevel > 0) {
        request.rank =
            request.rank.multiply(BigInteger.valueOf(nanosPerLevel)).add(BigInteger.valueOf(now));
      }
      return request;
    }

    private boolean mayPass(Request request) {
      return fits(request)
          && queue.stream().allMatch(other -> request.rank.compareTo(other.rank) < 0);
    }

    private boolean fits(Request request) {
      return limit > 0 && (open.isEmpty() || inUse() + request.weight <= limit);
    }

    private void grant(Request request) {
      request.state = "granted";
      open.add(request);
      waited += now - request.arrival;
      granted++;
    }

    private long inUse() {
      return open.stream().mapToLong(request -> request.weight).sum();
    }

    private long count(String state) {
      return all.stream().filter(request -> request.state.equals(state)).count();
    }

    private long anyPriority() {
      return oneOf(0, 0, 0, -40, Long.MIN_VALUE + 3, Long.MAX_VALUE - 3) + random.nextInt(-3, 4);
    }

    private long oneOf(long... values) {
      return values[random.nextInt(values.length)];
    }

    private static String stateOf(CompletableFuture<Permit> future) {
      return future.isCancelled()
          ? "cancelled"
          : future
              .handle(
                  (permit, e) -> e == null ? "granted" : ((RejectedException) e).reason().name())
              .getNow("waiting");
    }
  }
}
