package io.concurrentpq.worklist;

import static java.util.Objects.requireNonNull;

import io.concurrentpq.internal.Checks;
import io.concurrentpq.worklist.internal.Options;
import io.concurrentpq.worklist.internal.StealingRun;
import io.concurrentpq.worklist.internal.StealingWorker;
import java.util.Arrays;
import java.util.concurrent.ThreadFactory;
import org.jspecify.annotations.Nullable;

/**
 * A parallel loop that processes entries in approximate key order, smallest first, while its tasks
 * add more entries. It suits searches such as shortest paths, A* and branch and bound. Each worker
 * thread keeps the entries that its own tasks add, and steals a batch from another worker when it
 * has none left or the other has much smaller keys.
 *
 * <pre>{@code
 * // Visits a tree on four threads, roughly level by level.
 * StealingLoop.startingWith(0, root).workers(4).run((depth, node, worker) -> {
 *   visit(node);
 *   node.children().forEach(child -> worker.add(depth + 1, child));
 * });
 * }</pre>
 *
 * <p>By default the order is approximate even with one worker, so the algorithm must give a correct
 * result in any order. Every {@code long} is a valid key, and entries with equal keys are processed
 * in an unspecified order. Each entry is processed exactly once, unless it is {@linkplain
 * Worker#discardFrom discarded} or the run ends early. Each worker can hold up to 2<sup>29</sup>
 * waiting entries.
 *
 * <p>A run ends when no entry is waiting and no task is running. Until then, idle workers park. If
 * a task blocks, they take over its worker's entries within milliseconds.
 *
 * <p>A run ends early if a task calls {@link Worker#stop}, if a task throws an exception, or if the
 * calling thread is interrupted. Running tasks are allowed to finish, and waiting entries are
 * dropped. In every case, the threads that the run started have terminated before {@link #run}
 * returns or throws. Those threads clear their interrupt status between tasks.
 *
 * <p>A loop is immutable and thread-safe, and may be run any number of times. Each configuration
 * method returns a new loop.
 *
 * <p>Memory consistency effects: what a task does before it calls {@link Worker#add}
 * <i>happens-before</i> the task for the added entry, and everything that any task does
 * happens-before {@code run} returns.
 *
 * @param <V> the type of the values
 * @see LongStealingLoop
 * @see ParallelLoop
 */
public final class StealingLoop<V> {
  private final long[] keys;
  private final Object[] values;
  private final Options options;

  private StealingLoop(long[] keys, Object[] values, Options options) {
    this.keys = keys;
    this.values = values;
    this.options = options;
  }

  /**
   * Creates a loop that starts from one entry.
   *
   * @param <V> the type of the values
   * @param key the key of the first entry
   * @param value the value of the first entry
   * @return a loop with the default settings
   * @throws NullPointerException if {@code value} is null
   */
  public static <V> StealingLoop<V> startingWith(long key, V value) {
    Checks.value(key, value);
    return new StealingLoop<>(new long[] {key}, new Object[] {value}, Options.defaults());
  }

  /**
   * Creates a loop that starts from several entries. The arrays are copied.
   *
   * @param <V> the type of the values
   * @param keys the keys of the first entries
   * @param values the values of the first entries, each at the same index as its key
   * @return a loop with the default settings
   * @throws IllegalArgumentException if the arrays differ in length
   * @throws NullPointerException if either array, or any value, is null
   */
  public static <V> StealingLoop<V> startingWith(long[] keys, V[] values) {
    Options.requireSameLength(keys.length, values.length);
    Object[] copy = Arrays.copyOf(values, values.length, Object[].class);
    Checks.batch(keys, copy, 0, copy.length);
    return new StealingLoop<>(keys.clone(), copy, Options.defaults());
  }

  /**
   * Returns a copy of this loop that uses the given number of workers. The calling thread counts as
   * one of them. The default is the number of available processors.
   *
   * @param count the number of workers
   * @return the new loop
   * @throws IllegalArgumentException if {@code count} is less than 1 or greater than 65,536
   */
  public StealingLoop<V> workers(int count) {
    return new StealingLoop<>(keys, values, options.withWorkers(count));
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
  public StealingLoop<V> batchSize(int size) {
    return new StealingLoop<>(keys, values, options.withBatchSize(size));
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
  public StealingLoop<V> threadFactory(ThreadFactory factory) {
    return new StealingLoop<>(keys, values, options.withThreads(factory));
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
  public long run(Task<V> task) throws InterruptedException {
    requireNonNull(task, "task is null");
    StealingRun run = new StealingRun(options, true);
    for (int i = 0; i < keys.length; i++) {
      run.deal(keys[i], 0, values[i]);
    }
    return run.run(options.threads(), index -> new ObjectWorker<>(run, index, task));
  }

  /**
   * The code that a {@link StealingLoop} runs for each entry. Several threads call it concurrently.
   *
   * @param <V> the type of the values
   */
  @FunctionalInterface
  public interface Task<V> {
    /**
     * Processes one entry.
     *
     * @param key the key of the entry
     * @param value the value of the entry
     * @param worker the worker that is running this task, through which the task adds new entries
     */
    void run(long key, V value, Worker<V> worker);
  }

  /**
   * The worker that is running a task, through which the task adds entries and controls the run.
   *
   * @param <V> the type of the values
   */
  public interface Worker<V> extends ParallelLoop.Worker {
    /**
     * Adds an entry to the current run.
     *
     * @param key the priority of the entry, where smaller keys tend to be processed first
     * @param value the value of the entry
     * @throws IllegalStateException if not called from a task on this worker's thread
     * @throws NullPointerException if {@code value} is null
     */
    void add(long key, V value);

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

  private static final class ObjectWorker<V> extends StealingWorker implements Worker<V> {
    private final Task<V> task;

    ObjectWorker(StealingRun run, int index, Task<V> task) {
      super(run, index);
      this.task = task;
    }

    @Override
    public void add(long key, V value) {
      Checks.value(key, value);
      addEntry(key, 0, value);
    }

    @Override
    @SuppressWarnings("unchecked")
    protected void runTask(long key, long number, @Nullable Object object) {
      task.run(key, (V) requireNonNull(object), this);
    }
  }
}
