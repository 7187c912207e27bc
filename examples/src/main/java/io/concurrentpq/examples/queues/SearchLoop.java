package io.concurrentpq.examples.queues;

import io.concurrentpq.worklist.LongStealingLoop;
import io.concurrentpq.worklist.StealingLoop;

/**
 * Runs a solver's step on the first entries and on all that it adds. A step is written once, as a
 * task of a stealing loop; the other loops give it a worker of their own.
 */
public interface SearchLoop {

  int threads();

  /** Returns how many entries the step received. Every value must fit an int. */
  long run(long[] keys, long[] values, LongStealingLoop.Task step) throws InterruptedException;

  /**
   * The same for objects.
   *
   * @param batchSize how many entries a worker takes at a time, if it takes from a shared queue
   */
  <V> long run(long[] keys, V[] values, int batchSize, StealingLoop.Task<V> step)
      throws InterruptedException;
}
