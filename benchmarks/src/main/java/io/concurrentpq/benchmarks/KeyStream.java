package io.concurrentpq.benchmarks;

import java.util.SplittableRandom;

/** One thread's source of keys. */
final class KeyStream {
  private static final long SPAN = 1L << 32;

  private final KeyPattern pattern;
  private final SplittableRandom random;
  private long count;

  /** {@code count} is how many keys came before, so that monotonic patterns carry on from them. */
  KeyStream(KeyPattern pattern, long seed, long count) {
    this.pattern = pattern;
    this.random = new SplittableRandom(seed);
    this.count = count;
  }

  /** Returns the key to insert after {@code deleted} has left. */
  long after(long deleted) {
    return switch (pattern) {
      case UNIFORM -> deleted + (random.nextLong() & (SPAN - 1));
      case ASCENDING -> ++count;
      case DESCENDING -> - ++count;
      case SKEWED -> deleted + random.nextLong(random.nextInt(10) == 0 ? SPAN : SPAN >> 10);
      case FEW_DISTINCT -> deleted + (random.nextInt() & 7);
    };
  }
}
