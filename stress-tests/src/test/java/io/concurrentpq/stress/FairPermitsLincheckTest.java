package io.concurrentpq.stress;

import static io.concurrentpq.stress.Linearizability.Call.call;

import io.concurrentpq.blocking.Permit;
import io.concurrentpq.contract.Rounds;
import io.concurrentpq.fair.FairExecutor;
import io.concurrentpq.stress.Linearizability.Call;
import java.time.Duration;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.atomic.AtomicReferenceArray;
import java.util.stream.IntStream;

/**
 * Races a grant with a timeout, a cancellation and a new limit. What is checked is the end: once
 * the permits that were delivered are closed, no slot is taken and every request has been counted.
 */
class FairPermitsLincheckTest extends LincheckSuite {
  @Override
  Linearizability scenarios() {
    Linearizability check = new Linearizability(Actual.class, Model.class);
    List<Call> prefill = List.of(call("acquire", 0), call("acquire", 1));
    List<List<Call>> races =
        List.of(
            List.of(call("close", 0), call("cancel", 1)),
            List.of(call("close", 0), call("expire")),
            List.of(call("limit", 2), call("cancel", 1)),
            List.of(call("close", 0), call("close", 0)));
    for (List<Call> race : races.subList(0, Rounds.of(1, races.size()))) {
      check.scenario(prefill, race.stream().map(List::of).toList());
    }
    int[] next = {0};
    return check.random(
        2,
        random -> {
          next[0] = 2;
          return prefill;
        },
        random ->
            switch (random.nextInt(6)) {
              case 0 -> call("cancel", 1);
              case 1 -> call("expire");
              case 2 -> call("limit", 1 + random.nextInt(2));
              case 3, 4 -> call("close", random.nextInt(2));
              default -> call("acquire", next[0]++);
            });
  }

  public static final class Actual {
    private static final int REQUESTS = 16;

    private final Queue<Runnable> alarms = new ConcurrentLinkedQueue<>();
    private final AtomicReferenceArray<CompletableFuture<Permit>> futures =
        new AtomicReferenceArray<>(REQUESTS);
    private volatile long now;

    private final FairExecutor<Integer> executor =
        FairExecutor.<Integer>builder()
            .concurrency(1)
            .maximumWait(Duration.ofNanos(1))
            .time(new FairLincheckTest.Collector(alarms), () -> now)
            .build();

    public void acquire(int id) {
      futures.set(id, executor.request(id % 2).acquireAsync());
    }

    public void close(int id) {
      CompletableFuture<Permit> future = futures.get(id);
      if (future != null && future.isDone() && !future.isCompletedExceptionally()) {
        future.join().close();
      }
    }

    public void cancel(int id) {
      futures.get(id).cancel(false);
    }

    public void limit(int tasks) {
      executor.setConcurrency(tasks);
    }

    public void expire() {
      now = 1;
      Runnable alarm = alarms.poll();
      if (alarm != null) {
        alarm.run();
      }
    }

    /** Returns what is wrong. */
    public List<String> drain() {
      executor.setConcurrency(REQUESTS);
      executor.shutdown();
      IntStream.range(0, REQUESTS).forEach(this::close);
      FairExecutor.Stats stats = executor.stats();
      long made = IntStream.range(0, REQUESTS).filter(id -> futures.get(id) != null).count();
      boolean addsUp = stats.completed() + stats.expired() + stats.cancelled() == made;
      return addsUp && executor.isTerminated() ? List.of() : List.of(executor + " " + stats);
    }
  }

  /** Nothing is ever wrong. */
  public static final class Model {
    public void acquire(int id) {}

    public void close(int id) {}

    public void cancel(int id) {}

    public void limit(int tasks) {}

    public void expire() {}

    public List<String> drain() {
      return List.of();
    }
  }
}
