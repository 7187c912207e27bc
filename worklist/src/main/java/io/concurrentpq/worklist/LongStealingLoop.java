package io.concurrentpq.worklist;

import static java.util.Objects.requireNonNull;

import io.concurrentpq.worklist.internal.Options;
import io.concurrentpq.worklist.internal.StealingRun;
import io.concurrentpq.worklist.internal.StealingWorker;
import java.util.concurrent.ThreadFactory;
import org.jspecify.annotations.Nullable;

/**
 * A version of {@link StealingLoop} for primitive {@code long} values, such as vertex numbers. It
 * allocates no object for an entry. Its order, termination, thread safety and memory consistency
 * effects are those of {@code StealingLoop}.
 *
 * <p>This example finds shortest paths. {@code best} is an {@code AtomicLongArray} that starts with
 * 0 for the source and {@code Long.MAX_VALUE} for every other vertex.
 *
 * <pre>{@code
 * LongStealingLoop.startingWith(0, source).run((distance, vertex, worker) -> {
 *   if (distance > best.get((int) vertex)) {
 *     return; // a shorter path was found after this entry was added
 *   }
 *   for (Edge edge : edgesFrom(vertex)) {
 *     long candidate = distance + edge.weight();
 *     if (candidate < best.getAndAccumulate(edge.target(), candidate, Math::min)) {
 *       worker.add(candidate, edge.target());
 *     }
 *   }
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

  /**
   * Creates a loop that starts from one entry.
   *
   * @param key the key of the first entry
   * @param value the value of the first entry
   * @return a loop with the default settings
   */
  public static LongStealingLoop startingWith(long key, long value) {
    return startingWith(new long[] {key}, new long[] {value});
  }

  /**
   * Creates a loop that starts from several entries. The arrays are copied.
   *
   * @param keys the keys of the first entries
   * @param values the values of the first entries, each at the same index as its key
   * @return a loop with the default settings
   * @throws IllegalArgumentException if the arrays differ in length
   * @throws NullPointerException if either array is null
   */
  public static LongStealingLoop startingWith(long[] keys, long[] values) {
    Options.requireSameLength(keys.length, values.length);
    return new LongStealingLoop(keys.clone(), values.clone(), Options.defaults());
  }

  /**
   * Returns a copy of this loop that uses the given number of workers. The calling thread counts as
   * one of them. The default is the number of available processors.
   *
   * @param count the number of workers
   * @return the new loop
   * @throws IllegalArgumentException if {@code count} is less than 1 or greater than 65,536
   */
  public LongStealingLoop workers(int count) {
    return new LongStealingLoop(keys, values, options.withWorkers(count));
  }

  /**
   * Returns a copy of this loop whose workers take up to the given number of entries at a time.
   * Larger batches reduce synchronization, and smaller ones keep closer to key order. One worker
   * with a batch size of 1 processes the entries in exact key order.
   *
   * <p>By default, the size adapts. A worker takes about a third of its waiting entries, up to 256,
   * and takes fewer while tasks keep adding keys smaller than those already processed.
   *
   * @param size the maximum number of entries in a batch, where a value above 4,096 is treated as
   *     4,096
   * @return the new loop
   * @throws IllegalArgumentException if {@code size} is less than 1 or greater than 2<sup>20</sup>
   */
  public LongStealingLoop batchSize(int size) {
    return new LongStealingLoop(keys, values, options.withBatchSize(size));
  }

  /**
   * Returns a copy of this loop that gets its threads from the given factory. Each run creates a
   * new thread for every worker except worker 0, which is the calling thread. The threads may be
   * virtual. By default, the loop creates platform threads.
   *
   * @param factory the factory, which must not return null
   * @return the new loop
   * @throws NullPointerException if {@code factory} is null
   */
  public LongStealingLoop threadFactory(ThreadFactory factory) {
    return new LongStealingLoop(keys, values, options.withThreads(factory));
  }

  /**
   * Runs the task for each starting entry and for each entry that the tasks add, and waits until
   * the run has ended. The calling thread takes part as worker 0.
   *
   * <p>If the task throws an exception, the run ends early and this method rethrows the exception.
   * Exceptions from other workers are attached to it as suppressed exceptions.
   *
   * @param task the code to run for each entry, which several threads call concurrently
   * @return the number of times that the task was called
   * @throws InterruptedException if the calling thread is interrupted, which ends the run once that
   *     thread's current task has returned
   * @throws IllegalStateException if a thread from the factory ends without running its worker
   * @throws NullPointerException if {@code task} is null
   */
  public long run(Task task) throws InterruptedException {
    requireNonNull(task, "task is null");
    StealingRun run = new StealingRun(options, false);
    for (int i = 0; i < keys.length; i++) {
      run.deal(keys[i], values[i], null);
    }
    return run.run(options.threads(), index -> new LongWorker(run, index, task));
  }

  /**
   * The code that a {@link LongStealingLoop} runs for each entry. Several threads call it
   * concurrently.
   */
  @FunctionalInterface
  public interface Task {
    /**
     * Processes one entry.
     *
     * @param key the key of the entry
     * @param value the value of the entry
     * @param worker the worker that is running this task, through which the task adds new entries
     */
    void run(long key, long value, Worker worker);
  }

  /**
   * The worker that is running a task, through which the task adds entries and controls the run.
   */
  public interface Worker extends ParallelLoop.Worker {
    /**
     * Adds an entry to the current run.
     *
     * @param key the priority of the entry, where smaller keys tend to be processed first
     * @param value the value of the entry
     * @throws IllegalStateException if not called from a task on this worker's thread
     */
    void add(long key, long value);

    /**
     * Allows the run to skip every entry whose key is greater than or equal to the given key. This
     * applies to all workers, and to entries that are added later. A branch-and-bound search calls
     * this method with the cost of the best solution that it has found.
     *
     * <p>Any thread may call this method. If it is called several times, the smallest key applies.
     *
     * @param key the smallest key that is not needed
     */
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
