package io.concurrentpq.worklist;

import java.util.SplittableRandom;

/** Orders of arrival that could trip a structure which splits its keys round pivots. */
public enum KeyShape {
  UNIFORM,
  EQUAL,
  ASCENDING,
  DESCENDING,
  CLUSTERED,
  EXTREME,
  ZIGZAG;

  private static final long[] EXTREMES = {
    Long.MIN_VALUE, Long.MIN_VALUE + 1, -1, 0, 1, Long.MAX_VALUE - 1, Long.MAX_VALUE
  };

  /** Returns the key of the entry that arrives at this place. */
  public long key(int entry) {
    long random = new SplittableRandom(entry).nextLong();
    return switch (this) {
      case UNIFORM -> random;
      case EQUAL -> Long.MAX_VALUE;
      case ASCENDING -> entry;
      case DESCENDING -> -entry;
      case CLUSTERED -> random & 0xC000_0000_0000_003FL;
      case EXTREME -> EXTREMES[Math.floorMod(random, EXTREMES.length)];
      case ZIGZAG -> entry % 2 == 0 ? entry : -entry;
    };
  }
}
