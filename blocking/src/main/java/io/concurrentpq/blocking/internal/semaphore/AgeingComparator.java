package io.concurrentpq.blocking.internal.semaphore;

import java.util.Comparator;

/**
 * Orders waiters by {@code priority * nanosPerLevel + arrival}. All of them age at the same rate,
 * so making a later one that much less urgent gives the same order, and the order never changes.
 * The sum has 128 bits, so it is exact for every priority.
 */
final class AgeingComparator implements Comparator<Waiter> {
  private final long nanosPerLevel;

  AgeingComparator(long nanosPerLevel) {
    this.nanosPerLevel = nanosPerLevel;
  }

  @Override
  public int compare(Waiter first, Waiter second) {
    int order = Long.compare(highBits(first), highBits(second));
    return order != 0 ? order : Long.compareUnsigned(lowBits(first), lowBits(second));
  }

  private long lowBits(Waiter waiter) {
    return waiter.key() * nanosPerLevel + waiter.arrival;
  }

  private long highBits(Waiter waiter) {
    int carry = Long.compareUnsigned(lowBits(waiter), waiter.arrival) < 0 ? 1 : 0;
    return Math.multiplyHigh(waiter.key(), nanosPerLevel) + carry;
  }
}
