package io.concurrentpq.worklist;

import io.concurrentpq.ConcurrentPQ;
import io.concurrentpq.worklist.internal.Lifecycle;
import java.util.Arrays;
import java.util.Objects;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;

/** One worker of a {@link ParallelLoop}, with the batch that it holds. */
final class QueueWorker<V> implements ParallelLoop.Worker, ParallelLoop.Batch<V> {
  /*
   * A worker goes idle only when a delete has found nothing, after its own last insert. Null means
   * empty, so it leaves no entry behind, as Lifecycle requires.
   */

  private final ConcurrentPQ<V> queue;
  private final Lifecycle lifecycle;
  private final int index;
  private final long[] keys;
  private final V[] values;
  private int size;

  /** How many entries of the batch a task has received. */
  private int handed;

  @SuppressWarnings("unchecked")
  QueueWorker(ConcurrentPQ<V> queue, Lifecycle lifecycle, int index, int batchSize) {
    this.queue = queue;
    this.lifecycle = lifecycle;
    this.index = index;
    this.keys = new long[batchSize];
    this.values = (V[]) new Object[batchSize];
  }

  /** Takes batches until the run ends, and returns how many entries the tasks received. */
  long work(Consumer<QueueWorker<V>> onBatch) {
    BooleanSupplier workInSight = () -> !queue.isEmpty();
    long total = 0;
    while (!lifecycle.mustEnd(index)) {
      size = queue.deleteMin(keys, values, 0, keys.length);
      if (size == 0) {
        lifecycle.awaitWork(index, workInSight);
      } else {
        total += workOnBatch(onBatch);
      }
    }
    return total;
  }

  private int workOnBatch(Consumer<QueueWorker<V>> onBatch) {
    handed = 0;
    try {
      onBatch.accept(this);
    } catch (Throwable failure) {
      releaseBatchAfter(failure);
      throw failure;
    }
    releaseBatch();
    return handed;
  }

  /** Puts back the entries that no task has received. */
  private void releaseBatch() {
    if (handed < size) {
      queue.insertAll(keys, values, handed, size - handed);
    }
    Arrays.fill(values, 0, size, null);
  }

  private void releaseBatchAfter(Throwable failure) {
    try {
      releaseBatch();
    } catch (Throwable e) {
      Lifecycle.suppress(failure, e);
    }
  }

  void runEach(ParallelLoop.Task<? super V> task) {
    do {
      int next = handed++;
      task.run(keys[next], values[next], this);
    } while (handed < size && !lifecycle.mustEnd(index));
  }

  void runWhole(ParallelLoop.BatchTask<V> task) {
    handed = size;
    task.run(this, this);
  }

  @Override
  public int index() {
    return index;
  }

  @Override
  public void stop() {
    lifecycle.end();
  }

  @Override
  public int size() {
    return size;
  }

  @Override
  public long key(int entry) {
    return keys[Objects.checkIndex(entry, size)];
  }

  @Override
  public V value(int entry) {
    return values[Objects.checkIndex(entry, size)];
  }
}
