package io.concurrentpq.blocking.internal.scheduler;

/** Checks a period, and gives it the sign that tells a fixed rate from a fixed delay. */
public final class Periods {

  private Periods() {}

  public static long rate(long nanos) {
    return positive("period", nanos);
  }

  public static long gap(String name, long nanos) {
    return -positive(name, nanos);
  }

  private static long positive(String name, long nanos) {
    if (nanos <= 0) {
      throw new IllegalArgumentException(name + " must be positive, but is " + nanos + " ns");
    }
    return nanos;
  }
}
