package io.concurrentpq.benchmarks.searches;

import io.concurrentpq.examples.graph.Distances;
import io.concurrentpq.examples.graph.Graph;
import io.concurrentpq.examples.graph.ParallelDijkstra;
import io.concurrentpq.examples.queues.SearchLoop;
import io.concurrentpq.internal.ThreadCells;
import io.concurrentpq.worklist.LongStealingLoop;
import io.concurrentpq.worklist.StealingLoop;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.FutureTask;
import org.jspecify.annotations.Nullable;

/**
 * Simulates shortest paths on more workers than there are cores. In each step every worker tries to
 * take one entry, and then those that got one run it. One thread plays them all on the library's
 * own structures, so the result is the same on every run and machine.
 *
 * <p>It has no clock: all tasks are equally long, and locks, steals and waking take no time.
 */
public final class LockStep {
  private final int workers;
  private final Structure structure;
  private int playing;
  private long steps;
  private long moved;

  /** An entry, with the worker that added it. */
  record Entry(long key, int vertex, int adder) {}

  /** Where the simulated workers keep their entries. */
  interface Structure {
    void add(Entry entry);

    @Nullable Entry take(int worker);

    /** Estimates how many cache lines were written while another worker had them. */
    long sharedLinesWritten();
  }

  /** The structures that can be simulated. */
  public enum Subject {
    STEALING,
    MULTIQUEUE,
    MULTIQUEUE_UNSTICKY;

    private Structure create(int workers) {
      return switch (this) {
        case STEALING -> new SimulatedStealing(workers);
        case MULTIQUEUE -> new SimulatedMultiQueue(workers, true);
        case MULTIQUEUE_UNSTICKY -> new SimulatedMultiQueue(workers, false);
      };
    }
  }

  /**
   * What a simulation found and counted.
   *
   * @param idleShare the share of all workers' steps that had no task
   * @param movedShare the share of tasks that ran on another worker than had added them
   */
  public record Outcome(
      Distances distances, long steps, double idleShare, double movedShare, double linesPerTask) {}

  private LockStep(Subject subject, int workers) {
    this.workers = workers;
    this.structure = subject.create(workers);
  }

  public static Outcome simulate(Subject subject, int workers, Graph graph, int source)
      throws InterruptedException {
    LockStep simulation = new LockStep(subject, workers);
    FutureTask<Outcome> outcome = new FutureTask<>(() -> simulation.search(graph, source));
    simulation.new SimulatingThread(outcome).start();
    try {
      return outcome.get();
    } catch (ExecutionException e) {
      throw new IllegalStateException("the simulation failed", e.getCause());
    }
  }

  private Outcome search(Graph graph, int source) throws InterruptedException {
    Distances distances = ParallelDijkstra.solve(graph, source, new Stepping(), false);
    double tasks = (double) distances.deleteMins();
    return new Outcome(
        distances,
        steps,
        1 - tasks / (double) (steps * workers),
        (double) moved / tasks,
        (double) structure.sharedLinesWritten() / tasks);
  }

  /** The loop that the solver sees, and the worker whose turn it is. */
  private final class Stepping implements SearchLoop, LongStealingLoop.Worker {
    private long waiting;

    @Override
    public int threads() {
      return workers;
    }

    @Override
    public long run(long[] keys, long[] values, LongStealingLoop.Task step) {
      for (int i = 0; i < keys.length; i++) {
        add(keys[i], values[i]);
      }
      @Nullable Entry[] taken = new Entry[workers];
      long tasks = 0;
      for (; waiting > 0; steps++) {
        for (playing = 0; playing < workers; playing++) {
          taken[playing] = structure.take(playing);
        }
        for (playing = 0; playing < workers; playing++) {
          Entry entry = taken[playing];
          if (entry != null) {
            step.run(entry.key, entry.vertex, this);
            moved += entry.adder == playing ? 0 : 1;
            waiting--;
            tasks++;
          }
        }
      }
      return tasks;
    }

    @Override
    public <V> long run(long[] keys, V[] values, int batchSize, StealingLoop.Task<V> step) {
      throw new IllegalArgumentException("only whole weights can be simulated");
    }

    @Override
    public void add(long key, long value) {
      structure.add(new Entry(key, Math.toIntExact(value), playing));
      waiting++;
    }

    @Override
    public int index() {
      return playing;
    }

    @Override
    public void discardFrom(long key) {
      // Such entries may still run.
    }

    @Override
    public void stop() {
      throw new UnsupportedOperationException("a simulated search runs to its end");
    }
  }

  /** Tells a MultiQueue which worker is calling. */
  private final class SimulatingThread extends Thread implements ThreadCells.Simulating {
    SimulatingThread(Runnable simulation) {
      super(simulation);
    }

    @Override
    public int simulatedHash() {
      return playing + 1;
    }
  }
}
