package io.concurrentpq.worklist.internal;

import static java.util.Objects.requireNonNull;

import io.concurrentpq.internal.Checks;
import java.util.concurrent.ThreadFactory;

/** The options of a stealing loop. */
public record Options(int workers, int batchSize, ThreadFactory threads) {

  public static Options defaults() {
    return new Options(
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

  public Options withWorkers(int count) {
    return new Options(
        Checks.between("workers", count, 1, Lifecycle.MAX_WORKERS), batchSize, threads);
  }

  public Options withBatchSize(int size) {
    return new Options(workers, Checks.between("batchSize", size, 1, 1 << 20), threads);
  }

  public Options withThreads(ThreadFactory factory) {
    return new Options(workers, batchSize, requireNonNull(factory, "threadFactory is null"));
  }
}
