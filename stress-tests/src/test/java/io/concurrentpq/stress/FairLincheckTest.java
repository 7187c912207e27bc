package io.concurrentpq.stress;

import static io.concurrentpq.stress.Linearizability.Call.call;

import io.concurrentpq.contract.Rounds;
import io.concurrentpq.fair.FairExecutor;
import io.concurrentpq.stress.Linearizability.Call;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.ScheduledFuture;
import java.util.concurrent.ScheduledThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicIntegerArray;
import java.util.concurrent.atomic.AtomicReferenceArray;
import java.util.stream.Stream;

/**
 * Races submitting, cancelling, expiry, completion and shutdown. A call's effect on a future comes
 * after its effect on the queue, so what is checked is the end: every task is accounted for.
 */
class FairLincheckTest extends LincheckSuite {

  @Override
  Linearizability scenarios() {
    Linearizability check = new Linearizability(Actual.class, Model.class);
    List<Call> backlog = List.of(call("submit", 0), call("submit", 2), call("submit", 4));
    List<List<Call>> races =
        List.of(
            List.of(call("work"), call("expire")),
            List.of(call("work"), call("cancel", 0)),
            List.of(call("work"), call("stop")),
            List.of(call("submit", 1), call("cancel", 4)));
    // Each takes the model checker some seconds, so the others wait for a soak.
    for (List<Call> race : races.subList(0, Rounds.of(1, races.size()))) {
      check.scenario(backlog, race.stream().map(List::of).toList());
    }
    int[] next = {0};
    return check.random(
        4,
        random -> {
          next[0] = 5;
          return backlog;
        },
        random ->
            switch (random.nextInt(8)) {
              case 0 -> call("cancel", 2 * random.nextInt(3));
              case 1 -> call("expire");
              case 2 -> call(random.nextBoolean() ? "stop" : "shutdown");
              case 3, 4 -> call("work");
              default -> call("submit", next[0]++);
            });
  }

  /** Keeps what it is given, for the scenario to run. */
  static final class Collector extends ScheduledThreadPoolExecutor {
    private final Queue<Runnable> jobs;

    Collector(Queue<Runnable> jobs) {
      super(0);
      this.jobs = jobs;
    }

    @Override
    public ScheduledFuture<?> schedule(Runnable job, long delay, TimeUnit unit) {
      jobs.add(job);
      return null;
    }
  }

  public static final class Actual {
    private static final int TASKS = 16;

    private final Queue<Runnable> handedOver = new ConcurrentLinkedQueue<>();
    private final Queue<Runnable> alarms = new ConcurrentLinkedQueue<>();
    private final AtomicIntegerArray runs = new AtomicIntegerArray(TASKS);
    private final AtomicReferenceArray<CompletableFuture<?>> futures =
        new AtomicReferenceArray<>(TASKS);
    private volatile long now;

    private final FairExecutor<Integer> executor =
        FairExecutor.<Integer>builder()
            .concurrency(1)
            .queueCapacity(2)
            .maximumWait(Duration.ofNanos(1))
            .runOn(new Collector(handedOver))
            .time(new Collector(alarms), () -> now)
            .build();

    public void submit(int id) {
      futures.set(id, executor.submit(id % 2, () -> runs.incrementAndGet(id)));
    }

    public void cancel(int id) {
      futures.get(id).cancel(false);
    }

    public void work() {
      runOne(handedOver);
    }

    public void expire() {
      now = 1;
      runOne(alarms);
    }

    public void shutdown() {
      executor.shutdown();
    }

    public void stop() {
      executor.shutdownNow();
    }

    /** Returns what is wrong. */
    public List<String> drain() {
      executor.shutdown();
      Stream.generate(handedOver::poll).takeWhile(job -> job != null).forEach(Runnable::run);
      List<String> faults = new ArrayList<>();
      if (!executor.isTerminated() || executor.running() != 0) {
        faults.add(executor.toString());
      }
      for (int id = 0; id < TASKS; id++) {
        CompletableFuture<?> future = futures.get(id);
        if (future != null && !agrees(future, runs.get(id))) {
          faults.add("task " + id + " ran " + runs.get(id) + " times: " + future);
        }
      }
      return faults;
    }

    private static boolean agrees(CompletableFuture<?> future, int runs) {
      return future.isCancelled()
          ? runs <= 1
          : future.isDone() && runs == (future.isCompletedExceptionally() ? 0 : 1);
    }

    private static void runOne(Queue<Runnable> jobs) {
      Runnable job = jobs.poll();
      if (job != null) {
        job.run();
      }
    }
  }

  /** Nothing is ever wrong. */
  public static final class Model {
    public void submit(int id) {}

    public void cancel(int id) {}

    public void work() {}

    public void expire() {}

    public void shutdown() {}

    public void stop() {}

    public List<String> drain() {
      return List.of();
    }
  }
}
