package io.concurrentpq.worklist.internal;

import static java.util.Objects.requireNonNull;

import io.concurrentpq.internal.Checks;
import java.util.concurrent.ThreadFactory;

/** The options of a stealing loop. */
public record Settings(int workers, int batchSize, ThreadFactory threads) {

  public static Settings defaults() {
    return new Settings(
        Runtime.getRuntime().availableProcessors(),
        BatchLimit.ADAPTIVE,
        task -> new Thread(task, "stealing-loop"));
  }

  /** Checks the arrays of first entries. */
  public static void requireSameLength(int keys, int values) {
    if (keys != values) {
      throw new IllegalArgumentException("there are " + keys + " keys but " + values + " values");
    }
  }

  public Settings withWorkers(int count) {
    return new Settings(
        Checks.between("workers", count, 1, Lifecycle.MAX_WORKERS), batchSize, threads);
  }

  public Settings withBatchSize(int size) {
    return new Settings(workers, Checks.between("batchSize", size, 1, 1 << 20), threads);
  }

  public Settings withThreads(ThreadFactory factory) {
    return new Settings(workers, batchSize, requireNonNull(factory, "threadFactory is null"));
  }
}
