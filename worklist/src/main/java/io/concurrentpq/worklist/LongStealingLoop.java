package io.concurrentpq.worklist;

import static java.util.Objects.requireNonNull;

import io.concurrentpq.worklist.internal.Options;
import io.concurrentpq.worklist.internal.StealingRun;
import io.concurrentpq.worklist.internal.StealingWorker;
import java.util.concurrent.ThreadFactory;
import org.jspecify.annotations.Nullable;

/**
 * A {@link StealingLoop} whose values are {@code long}s, such as the numbers of vertices. It makes
 * the same promises, and allocates no object for an entry.
 *
 * <pre>{@code
 * LongStealingLoop.startingWith(0, source).run((distance, vertex, worker) -> {
 *   // For each neighbour that this brings nearer:
 *   worker.add(distance + weight, neighbour);
 * });
 * }</pre>
 */
public final class LongStealingLoop {
  private final long[] keys;
  private final long[] values;
  private final Options options;

  private LongStealingLoop(long[] keys, long[] values, Options options) {
    this.keys = keys;
    this.values = values;
    this.options = options;
  }

  /** Returns a loop that starts from one entry, with one worker per processor. */
  public static LongStealingLoop startingWith(long key, long value) {
    return startingWith(new long[] {key}, new long[] {value});
  }

  /**
   * Returns a loop that starts from a copy of these entries, with one worker per processor.
   *
   * @throws IllegalArgumentException if the arrays differ in length
   */
  public static LongStealingLoop startingWith(long[] keys, long[] values) {
    Options.requireSameLength(keys.length, values.length);
    return new LongStealingLoop(keys.clone(), values.clone(), Options.defaults());
  }

  /** As {@link StealingLoop#workers}. */
  public LongStealingLoop workers(int count) {
    return new LongStealingLoop(keys, values, options.withWorkers(count));
  }

  /** As {@link StealingLoop#batchSize}. */
  public LongStealingLoop batchSize(int size) {
    return new LongStealingLoop(keys, values, options.withBatchSize(size));
  }

  /** As {@link StealingLoop#threadFactory}. */
  public LongStealingLoop threadFactory(ThreadFactory factory) {
    return new LongStealingLoop(keys, values, options.withThreads(factory));
  }

  /**
   * As {@link StealingLoop#run}.
   *
   * @return how many entries the task received
   */
  public long run(Task task) throws InterruptedException {
    requireNonNull(task, "task is null");
    StealingRun run = new StealingRun(options, false);
    for (int i = 0; i < keys.length; i++) {
      run.deal(keys[i], values[i], null);
    }
    return run.run(options.threads(), index -> new LongWorker(run, index, task));
  }

  /** The work for one entry. */
  @FunctionalInterface
  public interface Task {
    /** Processes an entry, and gives any new ones to the worker. */
    void run(long key, long value, Worker worker);
  }

  /** The worker that runs a task. */
  public interface Worker extends ParallelLoop.Worker {
    /**
     * Adds an entry to the run.
     *
     * @throws IllegalStateException if the caller is not a task on this worker's thread
     */
    void add(long key, long value);

    /** As {@link StealingLoop.Worker#discardFrom}. */
    void discardFrom(long key);
  }

  private static final class LongWorker extends StealingWorker implements Worker {
    private final Task task;

    LongWorker(StealingRun run, int index, Task task) {
      super(run, index);
      this.task = task;
    }

    @Override
    public void add(long key, long value) {
      addEntry(key, value, null);
    }

    @Override
    protected void runTask(long key, long number, @Nullable Object object) {
      task.run(key, number, this);
    }
  }
}
