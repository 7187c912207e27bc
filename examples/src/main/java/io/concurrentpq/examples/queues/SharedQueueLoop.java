package io.concurrentpq.examples.queues;

import io.concurrentpq.ConcurrentPQ;
import io.concurrentpq.worklist.LongStealingLoop;
import io.concurrentpq.worklist.ParallelLoop;
import io.concurrentpq.worklist.StealingLoop;
import java.util.Arrays;

/** Runs a step in a {@link ParallelLoop}, with workers that add to its queue. */
final class SharedQueueLoop {

  private SharedQueueLoop() {}

  static long run(
      ConcurrentPQ<Integer> queue,
      int threads,
      long[] keys,
      long[] values,
      LongStealingLoop.Task step)
      throws InterruptedException {
    for (int i = 0; i < keys.length; i++) {
      queue.insert(keys[i], Math.toIntExact(values[i]));
    }
    return ParallelLoop.over(queue)
        .workers(threads)
        .run((key, value, worker) -> step.run(key, value, new Inserting(worker, queue)));
  }

  /** What a batch adds is inserted as one batch. */
  static <V> long run(
      ConcurrentPQ<V> queue,
      int threads,
      long[] keys,
      V[] values,
      int batchSize,
      StealingLoop.Task<V> step)
      throws InterruptedException {
    queue.insertAll(keys, values, 0, keys.length);
    return ParallelLoop.over(queue)
        .workers(threads)
        .batchSize(batchSize)
        .runBatches(
            (batch, worker) -> {
              Collecting<V> added = new Collecting<>(worker, 2 * batch.size());
              for (int i = 0; i < batch.size(); i++) {
                step.run(batch.key(i), batch.value(i), added);
              }
              queue.insertAll(added.keys, added.values, 0, added.count);
            });
  }

  /** What the workers of both kinds of loop have in common. */
  abstract static class Forwarding implements ParallelLoop.Worker {
    private final ParallelLoop.Worker worker;

    Forwarding(ParallelLoop.Worker worker) {
      this.worker = worker;
    }

    @Override
    public int index() {
      return worker.index();
    }

    @Override
    public void stop() {
      worker.stop();
    }

    /** Such entries may still run, and a queue has no cheaper way to be rid of them. */
    public void discardFrom(long key) {}
  }

  private static final class Inserting extends Forwarding implements LongStealingLoop.Worker {
    private final ConcurrentPQ<Integer> queue;

    Inserting(ParallelLoop.Worker worker, ConcurrentPQ<Integer> queue) {
      super(worker);
      this.queue = queue;
    }

    @Override
    public void add(long key, long value) {
      queue.insert(key, Math.toIntExact(value));
    }
  }

  private static final class Collecting<V> extends Forwarding implements StealingLoop.Worker<V> {
    private long[] keys;
    private V[] values;
    private int count;

    @SuppressWarnings("unchecked")
    Collecting(ParallelLoop.Worker worker, int capacity) {
      super(worker);
      keys = new long[capacity];
      values = (V[]) new Object[capacity];
    }

    @Override
    public void add(long key, V value) {
      if (count == keys.length) {
        keys = Arrays.copyOf(keys, 2 * count);
        values = Arrays.copyOf(values, 2 * count);
      }
      keys[count] = key;
      values[count++] = value;
    }
  }
}
