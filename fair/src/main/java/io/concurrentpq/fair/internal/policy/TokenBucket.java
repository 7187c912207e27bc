package io.concurrentpq.fair.internal.policy;

import static io.concurrentpq.fair.internal.policy.FairQueue.NEVER;

import java.math.BigInteger;

/** Limits the cost that starts in a period. It is full at first, and refills evenly. */
final class TokenBucket {
  /*
   * The contents are counted in such small parts of a unit that each nanosecond adds a whole number of
   * them. So the arithmetic is exact for everyday rates, and being in doubles, it never overflows.
   */

  private final double partsPerUnit;
  private final double partsPerNanosecond;
  private final double capacity;

  /** The contents at {@link #updated}. They are negative after a cost that exceeds the capacity. */
  private double parts;

  private long updated;

  TokenBucket(Limits.Rate rate) {
    long divisor =
        BigInteger.valueOf(rate.units()).gcd(BigInteger.valueOf(rate.period())).longValue();
    long reducedPeriod = rate.period() / divisor;
    long reducedUnits = rate.units() / divisor;
    partsPerUnit = (double) reducedPeriod;
    // The longest period means that the bucket is never refilled.
    partsPerNanosecond = rate.period() == NEVER ? 0 : (double) reducedUnits;
    capacity = partsPerUnit * (double) rate.units();
    parts = capacity;
  }

  /** Returns the time from which the bucket has this cost, or is full if it cannot hold it. */
  long availableAt(long cost) {
    double missing = Math.min(partsPerUnit * (double) cost, capacity) - parts;
    return missing <= 0
        ? updated
        : FairQueue.plus(updated, (long) Math.ceil(missing / partsPerNanosecond));
  }

  void take(long cost, long now) {
    double refilled = Math.min(capacity, parts + (double) (now - updated) * partsPerNanosecond);
    parts = refilled - partsPerUnit * (double) cost;
    updated = now;
  }
}
