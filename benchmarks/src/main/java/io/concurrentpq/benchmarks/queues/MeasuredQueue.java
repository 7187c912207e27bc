package io.concurrentpq.benchmarks.queues;

import io.concurrentpq.benchmarks.KeyStream;

/**
 * A queue under measurement, used as a skilled user would use it. Every one that can carry a value
 * carries the same one from each delete to the next insert, and none reads it.
 */
interface MeasuredQueue {

  /** What {@link #poll} returns when the queue is empty. No workload uses this key. */
  long EMPTY = Long.MIN_VALUE;

  void insert(long key, Object value);

  /** Removes the smallest entry and returns its key. */
  long poll();

  /** Removes the smallest entry and inserts its value again under the next key. */
  void hold(KeyStream keys);
}
