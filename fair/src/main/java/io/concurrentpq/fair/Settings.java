package io.concurrentpq.fair;

import java.util.concurrent.Executor;
import java.util.concurrent.ScheduledExecutorService;
import java.util.function.LongSupplier;
import org.jspecify.annotations.Nullable;

/** What a builder was told. Times are in nanoseconds, and a null means one of our own. */
record Settings(
    int concurrency,
    int concurrencyPerKey,
    int queueCapacity,
    int queueCapacityPerKey,
    long spacing,
    long maximumWait,
    @Nullable Executor executor,
    @Nullable ScheduledExecutorService timers,
    LongSupplier nanoTime) {

  static final int UNLIMITED = Integer.MAX_VALUE;

  /** A {@link TaskBatch} saves contention, and a test's own clock should see every decision. */
  boolean allowsBatches() {
    return concurrencyPerKey == 1 && concurrency > 1 && spacing == 0 && timers == null;
  }
}
