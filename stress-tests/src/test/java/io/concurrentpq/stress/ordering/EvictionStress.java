package io.concurrentpq.stress.ordering;

import static java.util.concurrent.TimeUnit.NANOSECONDS;
import static org.openjdk.jcstress.annotations.Expect.ACCEPTABLE;

import io.concurrentpq.blocking.PriorityExecutor;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.Future;
import java.util.stream.Collectors;
import org.openjdk.jcstress.annotations.Actor;
import org.openjdk.jcstress.annotations.Arbiter;
import org.openjdk.jcstress.annotations.JCStressTest;
import org.openjdk.jcstress.annotations.Outcome;
import org.openjdk.jcstress.annotations.State;
import org.openjdk.jcstress.infra.results.L_Result;

/**
 * An urgent task is submitted to an evicting executor whose queue is full with one batch task. The
 * result lists everything that happened to the two tasks, and each must end exactly once.
 */
public final class EvictionStress {

  private EvictionStress() {}

  @JCStressTest
  @State
  @Outcome(
      id = {"batch evicted; urgent ran", "batch ran; urgent ran"},
      expect = ACCEPTABLE)
  public static class AnEvictionRacesATake {
    private final FullPool pool = new FullPool();

    @Actor
    public void submit() {
      pool.submitUrgentTask();
    }

    @Actor
    public void work() {
      pool.runNextTask();
    }

    @Arbiter
    public void finish(L_Result result) {
      result.r1 = pool.finish();
    }
  }

  @JCStressTest
  @State
  @Outcome(
      id = {"batch evicted; urgent ran", "batch cancelled; urgent ran"},
      expect = ACCEPTABLE)
  public static class AnEvictionRacesACancellation {
    private final FullPool pool = new FullPool();

    @Actor
    public void submit() {
      pool.submitUrgentTask();
    }

    @Actor
    public void cancel() {
      pool.cancelBatchTask();
    }

    @Arbiter
    public void finish(L_Result result) {
      result.r1 = pool.finish();
    }
  }

  /** A task that ran would have entered the queue after {@code shutdownNow} had drained it. */
  @JCStressTest
  @State
  @Outcome(
      id = {"batch evicted; urgent returned", "batch returned; urgent rejected"},
      expect = ACCEPTABLE)
  @Outcome(
      id = "batch returned; urgent returned",
      expect = ACCEPTABLE,
      desc = "The task took the room that the drain had made, and the JDK's second pass found it.")
  public static class AnEvictionRacesAShutdown {
    private final FullPool pool = new FullPool();

    @Actor
    public void submit() {
      pool.submitUrgentTask();
    }

    @Actor
    public void stop() {
      pool.shutdownNow();
    }

    @Arbiter
    public void finish(L_Result result) {
      result.r1 = pool.finish();
    }
  }

  /** The executor has no threads, so that an actor can take the part of a worker. */
  private static final class FullPool {
    private final Queue<String> endings = new ConcurrentLinkedQueue<>();
    private final PriorityExecutor executor =
        PriorityExecutor.builder()
            .corePoolSize(1)
            .threadFactory(worker -> null)
            .queueCapacity(1)
            .evicting(task -> record(task, "evicted"))
            .rejectionPolicy((task, same) -> record(task, "rejected"))
            .build();
    private final Future<?> batch = executor.submit(9, () -> endings.add("batch ran"));

    void submitUrgentTask() {
      executor.execute(1, () -> endings.add("urgent ran"));
    }

    /** A timed poll takes the same path through the queue as a worker does. */
    void runNextTask() {
      try {
        Runnable task = executor.getQueue().poll(0, NANOSECONDS);
        if (task != null) {
          task.run();
        }
      } catch (InterruptedException e) {
        throw new AssertionError(e);
      }
    }

    void cancelBatchTask() {
      if (batch.cancel(false)) {
        endings.add("batch cancelled");
      }
    }

    void shutdownNow() {
      executor.shutdownNow().forEach(task -> record(task, "returned"));
    }

    /** Runs the tasks that are still queued, and returns all endings in alphabetical order. */
    String finish() {
      List<Runnable> queued = executor.shutdownNow();
      queued.forEach(Runnable::run);
      return endings.stream().sorted().collect(Collectors.joining("; "));
    }

    private void record(Object task, String ending) {
      endings.add((task == batch ? "batch " : "urgent ") + ending);
    }
  }
}
