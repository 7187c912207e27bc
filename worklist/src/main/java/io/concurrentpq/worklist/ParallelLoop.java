package io.concurrentpq.worklist;

import static java.util.Objects.requireNonNull;

import io.concurrentpq.ConcurrentPQ;
import io.concurrentpq.internal.Checks;
import io.concurrentpq.worklist.internal.Lifecycle;
import java.util.concurrent.ThreadFactory;
import java.util.function.Consumer;

/**
 * Drains a queue with several workers while their tasks add more to it.
 *
 * <pre>{@code
 * ParallelLoop.over(queue).workers(4).run((key, vertex, worker) -> expand(key, vertex, queue));
 * }</pre>
 *
 * <p>A run ends exactly when no entry and no running task is left. Tasks add work by calling the
 * queue itself; an entry that some other thread adds during a run may be left for the next. The
 * calling thread is worker 0, and idle workers park. Everything a task does <i>happens-before</i>
 * the return of the run.
 *
 * <p>A run ends early if a task calls {@link Worker#stop}, a task throws, or the calling thread is
 * interrupted. Running tasks finish, and entries that no task has received stay in the queue. The
 * other workers clear their interrupt flags between tasks.
 *
 * <p>A loop is immutable, and may be run any number of times.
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

  /** Returns a loop with one worker per processor, each taking one entry at a time. */
  public static <V> ParallelLoop<V> over(ConcurrentPQ<V> queue) {
    return new ParallelLoop<>(
        queue,
        Runtime.getRuntime().availableProcessors(),
        1,
        task -> new Thread(task, "parallel-loop"));
  }

  /** Returns a loop like this one with that many workers, from 1 to 65,536. */
  public ParallelLoop<V> workers(int count) {
    return new ParallelLoop<>(queue, count, batchSize, threads);
  }

  /** Returns a loop like this one whose workers take up to that many entries at a time. */
  public ParallelLoop<V> batchSize(int size) {
    return new ParallelLoop<>(queue, workers, size, threads);
  }

  /** Returns a loop like this one whose workers, but for the caller, come from the factory. */
  public ParallelLoop<V> threadFactory(ThreadFactory factory) {
    return new ParallelLoop<>(queue, workers, batchSize, factory);
  }

  /**
   * Runs the task on each entry. The first exception of a task is thrown here, with any later ones
   * as suppressed exceptions.
   *
   * @return how many entries the task received
   */
  public long run(Task<? super V> task) throws InterruptedException {
    requireNonNull(task, "task is null");
    return drain(worker -> worker.runEach(task));
  }

  /** As {@link #run}, but the task receives whole batches. */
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
   * The work for one entry.
   *
   * @param <V> the type of the values
   */
  @FunctionalInterface
  public interface Task<V> {
    /** Processes an entry that has left the queue. */
    void run(long key, V value, Worker worker);
  }

  /**
   * The work for a batch.
   *
   * @param <V> the type of the values
   */
  @FunctionalInterface
  public interface BatchTask<V> {
    /** Processes entries that have left the queue. The batch is valid only during this call. */
    void run(Batch<V> batch, Worker worker);
  }

  /**
   * Entries that were taken together.
   *
   * @param <V> the type of the values
   */
  public interface Batch<V> {
    /** Returns the number of entries, which is at least 1. */
    int size();

    /** Returns the key of an entry, counted from 0. */
    long key(int index);

    /** Returns the value of an entry, counted from 0. */
    V value(int index);
  }

  /** The worker that runs a task. */
  public interface Worker {
    /** Returns its number, from 0, for indexing state that each worker keeps to itself. */
    int index();

    /** Ends the run early. Any thread may call this. */
    void stop();
  }
}
