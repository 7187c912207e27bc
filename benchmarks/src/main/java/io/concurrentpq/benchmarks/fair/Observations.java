package io.concurrentpq.benchmarks.fair;

import io.concurrentpq.contract.Memory;
import io.concurrentpq.fair.FairExecutor;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.atomic.AtomicLongArray;
import java.util.stream.IntStream;

/** What is measured of the fair executor without JMH. */
@SuppressWarnings("FutureReturnValueIgnored")
public final class Observations {
  public static final List<Integer> SHARES = List.of(1, 1, 2);

  private static final int KEYS = 500_000;
  private static final int BACKLOG = 8;

  private Observations() {}

  /** Keeps each key backlogged with tasks of its length. Returns the percentage of time it got. */
  public static List<Double> timeShares(List<Integer> micros) throws InterruptedException {
    AtomicLongArray used = new AtomicLongArray(SHARES.size());
    try (FairExecutor<Integer> executor =
        FairExecutor.<Integer>builder().concurrency(2).share(SHARES::get).build()) {
      for (int i = 0; i < BACKLOG * SHARES.size(); i++) {
        int key = i % SHARES.size();
        keepBusy(executor, key, 1_000L * micros.get(key), used);
      }
      Thread.sleep(1_000);
      executor.shutdownNow();
    }
    long total = IntStream.range(0, used.length()).mapToLong(used::get).sum();
    return IntStream.range(0, used.length())
        .mapToObj(key -> 100.0 * used.get(key) / total)
        .toList();
  }

  /** Returns the bytes for a key with one task and its future, without the key and the callable. */
  public static double bytesPerKey(boolean withLimits) {
    List<Integer> keys = IntStream.range(0, KEYS).boxed().toList();
    FairExecutor.Builder<Integer> builder = FairExecutor.<Integer>builder().runOn(never -> {});
    if (withLimits) {
      builder.queueCapacity(KEYS).maximumWait(Duration.ofHours(1));
    }
    try (FairExecutor<Integer> executor = builder.build()) {
      long before = Memory.used();
      keys.forEach(key -> executor.submit(key, () -> "done"));
      long bytes = Memory.used() - before;
      executor.shutdownNow();
      return (double) bytes / keys.size();
    }
  }

  private static void keepBusy(
      FairExecutor<Integer> executor, int key, long nanos, AtomicLongArray used) {
    executor.submit(
        key,
        () -> {
          long start = System.nanoTime();
          keepBusy(executor, key, nanos, used);
          while (System.nanoTime() - start < nanos) {
            Thread.onSpinWait();
          }
          return used.addAndGet(key, System.nanoTime() - start);
        });
  }
}
