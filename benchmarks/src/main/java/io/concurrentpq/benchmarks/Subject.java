package io.concurrentpq.benchmarks;

import io.concurrentpq.bgpq.internal.Engine;

/**
 * A queue under measurement, used as a skilled user would use it. Every subject that can carry a
 * value carries the same one from each delete to the next insert, and none reads it.
 */
interface Subject {

  /** What {@link #poll} returns when the queue is empty. No workload uses this key. */
  long EMPTY = Long.MIN_VALUE;

  void insert(long key, Object value);

  /** Removes the smallest entry and returns its key. */
  long poll();

  /** Removes the smallest entry and inserts its value again under the next key. */
  void hold(KeyStream keys);

  /** As {@link #hold}, for as many entries as the arrays have room for. */
  default void holdBatch(KeyStream keys, Batch batch) {
    for (int i = 0; i < batch.keys.length; i++) {
      hold(keys);
    }
  }

  /** One thread's arrays for batch calls. */
  final class Batch {
    static final int SIZE = Engine.DEFAULT_NODE_CAPACITY;

    final long[] keys = new long[SIZE];
    final long[] longs = new long[SIZE];
    final Object[] values = new Object[SIZE];

    void advance(KeyStream stream, int count) {
      for (int i = 0; i < count; i++) {
        keys[i] = stream.after(keys[i]);
      }
    }
  }
}
