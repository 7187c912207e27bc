package io.concurrentpq.benchmarks;

import java.util.SplittableRandom;

/** One thread's source of keys. */
public final class KeyStream {
  private static final long SPAN = 1L << 32;
  private static final int BURST = 1024;
  private static final long[] EXTREMES = {Long.MIN_VALUE + 1, -1, 0, 1, Long.MAX_VALUE};

  private final KeyPattern pattern;
  private final SplittableRandom random;
  private long count;
  private long burstDistance;

  /** {@code count} is how many keys came before, so that monotonic patterns carry on from them. */
  public KeyStream(KeyPattern pattern, long seed, long count) {
    this.pattern = pattern;
    this.random = new SplittableRandom(seed);
    this.count = count;
  }

  /** Returns a key to fill a queue with. Skewed keys need spread ones to land in front of. */
  public long first() {
    return pattern == KeyPattern.SKEWED ? random.nextLong(SPAN) : after(0);
  }

  /** Returns the key to insert after {@code deleted} has left. */
  public long after(long deleted) {
    return switch (pattern) {
      case UNIFORM -> deleted + (random.nextLong() & (SPAN - 1));
      case ASCENDING -> ++count;
      case DESCENDING -> - ++count;
      case SKEWED -> deleted + random.nextLong(random.nextInt(10) == 0 ? SPAN : SPAN >> 20);
      case BURSTS -> deleted + burstDistance() + random.nextLong(SPAN >> 12);
      case FEW_DISTINCT -> deleted + (random.nextInt() & 7);
      case ORGAN_PIPE -> -Math.abs(++count % 1_000_000 - 500_000);
      case ALL_EQUAL -> 7;
      case TWO_VALUED -> random.nextInt() & (1L << 20);
      case GEOMETRIC -> random.nextLong() >>> random.nextInt(1, Long.SIZE);
      case EXTREME -> EXTREMES[random.nextInt(EXTREMES.length)];
    };
  }

  private long burstDistance() {
    if (count++ % BURST == 0 || burstDistance == 0) {
      burstDistance = random.nextInt(1, 5) * (SPAN / 4);
    }
    return burstDistance;
  }
}
