package io.concurrentpq.worklist;

import static java.util.Objects.requireNonNull;

import io.concurrentpq.ConcurrentPQ;
import io.concurrentpq.internal.Checks;
import io.concurrentpq.worklist.internal.Lifecycle;
import java.util.concurrent.ThreadFactory;
import java.util.function.Consumer;

/**
 * A parallel loop that drains a {@link ConcurrentPQ} on several threads, while its tasks insert
 * more entries into that queue. If nothing else needs the queue, consider {@link StealingLoop},
 * whose workers do not contend for a shared queue.
 *
 * <pre>{@code
 * // Visits a tree on four threads, roughly level by level.
 * ConcurrentPQ<Node> queue = MultiQueue.create();
 * queue.insert(0, root);
 * ParallelLoop.over(queue).workers(4).run((depth, node, worker) -> {
 *   visit(node);
 *   node.children().forEach(child -> queue.insert(depth + 1, child));
 * });
 * }</pre>
 *
 * <p>A run ends when the queue is empty and no task is running. Until then, idle workers park. An
 * entry that a thread outside the loop inserts during a run may be left in the queue.
 *
 * <p>A run ends early if a task calls {@link Worker#stop}, if a task throws an exception, or if the
 * calling thread is interrupted. Running tasks are allowed to finish, and entries that no task has
 * received remain in the queue. In every case, the threads that the run started have terminated
 * before {@link #run} returns or throws. Those threads clear their interrupt status between tasks.
 *
 * <p>A loop is immutable and thread-safe, and may be run any number of times. Each configuration
 * method returns a new loop over the same queue.
 *
 * <p>Memory consistency effects: everything that any task does <i>happens-before</i> {@code run} or
 * {@code runBatches} returns.
 *
 * @param <V> the type of the values
 */
public final class ParallelLoop<V> {
  private final ConcurrentPQ<V> queue;
  private final int workers;
  private final int batchSize;
  private final ThreadFactory threads;

  private ParallelLoop(ConcurrentPQ<V> queue, int workers, int batchSize, ThreadFactory threads) {
    this.queue = requireNonNull(queue, "queue is null");
    this.workers = Checks.between("workers", workers, 1, Lifecycle.MAX_WORKERS);
    this.batchSize = Checks.between("batchSize", batchSize, 1, 1 << 20);
    this.threads = requireNonNull(threads, "threadFactory is null");
  }

  /**
   * Creates a loop over the given queue, with one worker for each available processor and a batch
   * size of 1.
   *
   * @param <V> the type of the values
   * @param queue the queue to drain
   * @return the new loop
   * @throws NullPointerException if {@code queue} is null
   */
  public static <V> ParallelLoop<V> over(ConcurrentPQ<V> queue) {
    return new ParallelLoop<>(
        queue,
        Runtime.getRuntime().availableProcessors(),
        1,
        task -> new Thread(task, "parallel-loop"));
  }

  /**
   * Returns a copy of this loop that uses the given number of workers. The calling thread counts as
   * one of them. The default is the number of available processors.
   *
   * @param count the number of workers
   * @return the new loop
   * @throws IllegalArgumentException if {@code count} is less than 1 or greater than 65,536
   */
  public ParallelLoop<V> workers(int count) {
    return new ParallelLoop<>(queue, count, batchSize, threads);
  }

  /**
   * Returns a copy of this loop whose workers remove up to the given number of entries from the
   * queue at a time. Larger batches reduce contention, and smaller ones keep closer to key order.
   * The default is 1.
   *
   * <p>If a run ends early, each worker inserts the unprocessed entries of its batch into the queue
   * again. They count as new entries, so their original handles do not refer to them.
   *
   * @param size the maximum number of entries in a batch
   * @return the new loop
   * @throws IllegalArgumentException if {@code size} is less than 1 or greater than 2<sup>20</sup>
   */
  public ParallelLoop<V> batchSize(int size) {
    return new ParallelLoop<>(queue, workers, size, threads);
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
  public ParallelLoop<V> threadFactory(ThreadFactory factory) {
    return new ParallelLoop<>(queue, workers, batchSize, factory);
  }

  /**
   * Removes each entry from the queue and runs the task for it, and waits until the run has ended.
   * The calling thread takes part as worker 0.
   *
   * <p>If the task throws an exception, the run ends early and this method rethrows the exception.
   * Exceptions from other workers are attached to it as suppressed exceptions.
   *
   * @param task the code to run for each entry, which several threads call concurrently
   * @return the number of entries that were passed to the task
   * @throws InterruptedException if the calling thread is interrupted, which ends the run once that
   *     thread's current task has returned
   * @throws IllegalStateException if a thread from the factory ends without running its worker
   * @throws NullPointerException if {@code task} is null
   */
  public long run(Task<? super V> task) throws InterruptedException {
    requireNonNull(task, "task is null");
    return drain(worker -> worker.runEach(task));
  }

  /**
   * Removes entries from the queue in batches and runs the task for each batch, and waits until the
   * run has ended. Set the size of the batches with {@link #batchSize}. In other respects this
   * method behaves like {@link #run}.
   *
   * @param task the code to run for each batch, which several threads call concurrently
   * @return the total number of entries in the batches that were passed to the task
   * @throws InterruptedException if the calling thread is interrupted, which ends the run once that
   *     thread's current task has returned
   * @throws IllegalStateException if a thread from the factory ends without running its worker
   * @throws NullPointerException if {@code task} is null
   */
  public long runBatches(BatchTask<V> task) throws InterruptedException {
    requireNonNull(task, "task is null");
    return drain(worker -> worker.runWhole(task));
  }

  private long drain(Consumer<QueueWorker<V>> onBatch) throws InterruptedException {
    Lifecycle lifecycle = new Lifecycle(workers);
    return lifecycle.run(
        threads, index -> new QueueWorker<>(queue, lifecycle, index, batchSize).work(onBatch));
  }

  /**
   * The code that a {@link ParallelLoop} runs for each entry. Several threads call it concurrently.
   *
   * @param <V> the type of the values
   */
  @FunctionalInterface
  public interface Task<V> {
    /**
     * Processes one entry, which has been removed from the queue.
     *
     * @param key the key of the entry
     * @param value the value of the entry
     * @param worker the worker that is running this task
     */
    void run(long key, V value, Worker worker);
  }

  /**
   * The code that a {@link ParallelLoop} runs for each batch of entries. Several threads call it
   * concurrently.
   *
   * @param <V> the type of the values
   */
  @FunctionalInterface
  public interface BatchTask<V> {
    /**
     * Processes a batch of entries, which have been removed from the queue.
     *
     * @param batch the entries, which are valid only until this method returns
     * @param worker the worker that is running this task
     */
    void run(Batch<V> batch, Worker worker);
  }

  /**
   * A read-only view of entries that a worker removed from the queue together. The worker reuses
   * the view, so a task must not keep it after returning.
   *
   * @param <V> the type of the values
   */
  public interface Batch<V> {
    /** {@return the number of entries in this batch, which is at least 1} */
    int size();

    /**
     * Returns the key of an entry.
     *
     * @param index the position of the entry, from 0 to {@code size() - 1}
     * @return the key
     * @throws IndexOutOfBoundsException if {@code index} is out of range
     */
    long key(int index);

    /**
     * Returns the value of an entry.
     *
     * @param index the position of the entry, from 0 to {@code size() - 1}
     * @return the value
     * @throws IndexOutOfBoundsException if {@code index} is out of range
     */
    V value(int index);
  }

  /**
   * The worker that is running a task. A worker is one thread of a run, and runs one task at a
   * time.
   */
  public interface Worker {
    /**
     * Returns this worker's number. Tasks can use it as an index into per-worker state, which needs
     * no synchronization.
     *
     * @return a number from 0 to one less than the number of workers
     */
    int index();

    /**
     * Ends the run early. Running tasks finish, and the workers take no further entries. Any thread
     * may call this method.
     */
    void stop();
  }
}
