package io.concurrentpq.benchmarks.batches;

import java.util.Arrays;
import java.util.SplittableRandom;

/** The order in which random 30-bit keys are inserted. */
public enum KeyOrder {
  RANDOM,
  ASCENDING,
  DESCENDING;

  long[] keys(int size) {
    long[] keys = new SplittableRandom(1).longs(size, 0, 1 << 30).toArray();
    if (this == RANDOM) {
      return keys;
    }
    Arrays.sort(keys);
    long[] ordered = new long[size];
    Arrays.setAll(ordered, i -> keys[this == ASCENDING ? i : size - 1 - i]);
    return ordered;
  }
}
