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
 * Runs a search on several workers, smallest keys roughly first. Each worker keeps the entries that
 * its tasks add, and takes a batch from another when it runs out or gets ahead.
 *
 * <pre>{@code
 * StealingLoop.startingWith(0, root).workers(4).run((depth, node, worker) -> {
 *   node.children().forEach(child -> worker.add(depth + 1, child));
 * });
 * }</pre>
 *
 * <p>The order is approximate, even on one worker, so it may decide how much work a search does but
 * not its answer. Every {@code long} is a valid key, and ties run in any order. Each entry runs
 * once, unless it is {@linkplain Worker#discardFrom discarded} or the run ends early. What a task
 * does before an {@link Worker#add add} <i>happens-before</i> that entry's task, and everything a
 * task does happens-before the return of the run.
 *
 * <p>A run ends exactly when no entry and no running task is left. The calling thread is worker 0.
 * Idle workers park, and within milliseconds take over the entries of a worker whose task blocks.
 * Up to 2<sup>29</sup> entries can wait at each worker.
 *
 * <p>A run ends early if a task calls {@link Worker#stop}, a task throws, or the calling thread is
 * interrupted. Running tasks finish, and the entries that wait are dropped. However a run ends, the
 * threads that it started have ended. Those threads clear their interrupt flags between tasks.
 *
 * <p>A loop is immutable, and may be run any number of times. {@link LongStealingLoop} is the same
 * for {@code long} values; {@link ParallelLoop} drains a queue that outlives the run.
 *
 * @param <V> the type of the values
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

  /** Returns a loop that starts from one entry, with one worker per processor. */
  public static <V> StealingLoop<V> startingWith(long key, V value) {
    Checks.value(key, value);
    return new StealingLoop<>(new long[] {key}, new Object[] {value}, Options.defaults());
  }

  /**
   * Returns a loop that starts from a copy of these entries, with one worker per processor.
   *
   * @throws IllegalArgumentException if the arrays differ in length
   */
  public static <V> StealingLoop<V> startingWith(long[] keys, V[] values) {
    Options.requireSameLength(keys.length, values.length);
    Object[] copy = Arrays.copyOf(values, values.length, Object[].class);
    Checks.batch(keys, copy, 0, copy.length);
    return new StealingLoop<>(keys.clone(), copy, Options.defaults());
  }

  /** Returns a loop like this one with that many workers, from 1 to 65,536. */
  public StealingLoop<V> workers(int count) {
    return new StealingLoop<>(keys, values, options.withWorkers(count));
  }

  /**
   * Returns a loop like this one whose workers take up to that many entries at a time, from 1 to
   * 2<sup>20</sup>; a size above 4,096 counts as that. By default the batch follows the number that
   * wait, and shrinks while tasks add keys below those that have run. One worker with batches of 1
   * runs in exact order.
   */
  public StealingLoop<V> batchSize(int size) {
    return new StealingLoop<>(keys, values, options.withBatchSize(size));
  }

  /** Returns a loop like this one whose workers, but for the caller, come from the factory. */
  public StealingLoop<V> threadFactory(ThreadFactory factory) {
    return new StealingLoop<>(keys, values, options.withThreads(factory));
  }

  /**
   * Runs the task on each entry. The first exception of a task is thrown here, with any later ones
   * as suppressed exceptions.
   *
   * @return how many entries the task received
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
   * The work for one entry.
   *
   * @param <V> the type of the values
   */
  @FunctionalInterface
  public interface Task<V> {
    /** Processes an entry, and gives any new ones to the worker. */
    void run(long key, V value, Worker<V> worker);
  }

  /**
   * The worker that runs a task.
   *
   * @param <V> the type of the values
   */
  public interface Worker<V> extends ParallelLoop.Worker {
    /**
     * Adds an entry to the run. The value may not be null.
     *
     * @throws IllegalStateException if the caller is not a task on this worker's thread
     */
    void add(long key, V value);

    /**
     * Says that entries with this key or a greater one need not run, whether they wait at any
     * worker or are added later. The smallest such key counts. Any thread may call this.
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
