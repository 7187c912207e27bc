package io.concurrentpq.examples.queues;

import io.concurrentpq.ConcurrentPQ;
import io.concurrentpq.worklist.LongStealingLoop;
import io.concurrentpq.worklist.StealingLoop;

/** The queue and the number of workers that a solver runs on. */
public record Team(QueueKind queue, int threads) implements SearchLoop {

  /** Returns an empty queue. Its kind must be {@linkplain QueueKind#isShared shared}. */
  public <V> ConcurrentPQ<V> newQueue() {
    return queue.create(threads);
  }

  @Override
  public long run(long[] keys, long[] values, LongStealingLoop.Task step)
      throws InterruptedException {
    return queue.isShared()
        ? SharedQueueLoop.run(newQueue(), threads, keys, values, step)
        : LongStealingLoop.startingWith(keys, values).workers(threads).run(step);
  }

  @Override
  public <V> long run(long[] keys, V[] values, int batchSize, StealingLoop.Task<V> step)
      throws InterruptedException {
    return queue.isShared()
        ? SharedQueueLoop.run(newQueue(), threads, keys, values, batchSize, step)
        : StealingLoop.startingWith(keys, values).workers(threads).run(step);
  }
}
