package io.concurrentpq.partition.internal;

import java.util.Comparator;
import java.util.SplittableRandom;
import java.util.function.IntToLongFunction;

/** Sequences of keys that have hurt some heap or some quicksort. */
enum Shape {
  UNIFORM,
  ASCENDING,
  NEARLY_ASCENDING,
  DESCENDING,
  ORGAN_PIPE,
  ALL_EQUAL,
  TWO_VALUED,
  GEOMETRIC,
  EXTREME,
  /** Visits many leaves in turn, so that they all fill at the same time. */
  ROUND_ROBIN;

  /** A value that carries its key, and its number in order of arrival. */
  record Item(long key, int number) {
    static final Comparator<Item> BY_KEY = Comparator.comparingLong(Item::key);
    static final Comparator<Item> FIFO = BY_KEY.thenComparingInt(Item::number);
  }

  IntToLongFunction keys(int count, SplittableRandom random) {
    long[] extremes = {
      Long.MIN_VALUE, Long.MIN_VALUE + 1, -1, 0, Long.MAX_VALUE - 1, Long.MAX_VALUE
    };
    return switch (this) {
      case UNIFORM -> i -> random.nextLong();
      case ASCENDING -> i -> i;
      case NEARLY_ASCENDING -> i -> i + random.nextInt(8);
      case DESCENDING -> i -> -i;
      case ORGAN_PIPE -> i -> Math.min(i, count - i);
      case ALL_EQUAL -> i -> 7;
      case TWO_VALUED -> i -> random.nextBoolean() ? 0 : 1L << 40;
      case GEOMETRIC -> i -> random.nextLong() >>> random.nextInt(1, 64);
      case EXTREME -> i -> extremes[random.nextInt(extremes.length)];
      case ROUND_ROBIN -> i -> ((long) (i % 256) << 32) + random.nextInt(1 << 30);
    };
  }
}
