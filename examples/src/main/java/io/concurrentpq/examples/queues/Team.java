package io.concurrentpq.examples.queues;

import io.concurrentpq.ConcurrentPQ;
import io.concurrentpq.worklist.ParallelLoop;

/** The queue and the number of workers that a solver runs on. */
public record Team(QueueKind queue, int threads) {

  public <V> ConcurrentPQ<V> newQueue() {
    return queue.create(threads);
  }

  public <V> ParallelLoop<V> loop(ConcurrentPQ<V> over) {
    return ParallelLoop.over(over).workers(threads);
  }
}
