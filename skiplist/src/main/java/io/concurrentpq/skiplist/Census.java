package io.concurrentpq.skiplist;

import io.concurrentpq.internal.Checks;
import io.concurrentpq.internal.Seats;

/** Counts a list's entries without a shared counter, and keeps them within the limit. */
final class Census {
  private static final int COUNT = 1;
  private static final int SAMPLE_MASK = 1023;

  private final Seats seats;
  private final int limit;
  private volatile boolean full;

  /** What callers had no stack to {@link #add}. Two such callers at once may miscount. */
  volatile long missed;

  Census(Seats seats, int limit) {
    this.seats = seats;
    this.limit = limit;
  }

  Census(Seats seats) {
    this(seats, Checks.MAX_ENTRIES);
  }

  /**
   * Refuses an insert past the limit. Summing the seats is dear, so only a sample of inserts does.
   */
  void admit(int seat) {
    if (full || (seats.random(seat) & SAMPLE_MASK) == 0) {
      boolean reached = size() >= limit;
      if (full != reached) {
        full = reached;
      }
      if (reached) {
        throw new IllegalStateException("cannot add an entry: the limit is " + limit);
      }
    }
  }

  void add(int seat, int entries) {
    seats.add(seat, COUNT, entries);
  }

  int size() {
    return (int) Math.max(0, seats.sum(COUNT) + missed);
  }
}
