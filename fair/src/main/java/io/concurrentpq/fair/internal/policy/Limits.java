package io.concurrentpq.fair.internal.policy;

import org.jspecify.annotations.Nullable;

/** The builder's options that decide which task is next. Times are in nanoseconds. */
public record Limits(
    int concurrency,
    int concurrencyPerKey,
    int queueCapacity,
    int queueCapacityPerKey,
    long spacing,
    boolean priorityAcrossKeys,
    boolean chargeByCost,
    @Nullable Rate rate) {

  public static final int UNLIMITED = Integer.MAX_VALUE;

  /** So many units of cost in each period. */
  public record Rate(long units, long period) {}
}
