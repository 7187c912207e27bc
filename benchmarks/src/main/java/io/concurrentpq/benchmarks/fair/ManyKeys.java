package io.concurrentpq.benchmarks.fair;

import io.concurrentpq.benchmarks.Defaults;
import io.concurrentpq.fair.FairExecutor;
import java.util.ArrayDeque;
import java.util.Queue;
import java.util.concurrent.CompletableFuture;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Setup;

/**
 * What one empty task costs while so many keys have one queued: its submission, its turn and its
 * future. Each task submits its key's next, and all run on the benchmark's thread.
 */
@SuppressWarnings("FutureReturnValueIgnored") // Each task submits its successor, and cannot fail.
public class ManyKeys extends Defaults {
  @Param({"100000", "1000000"})
  public int keys;

  private final Queue<Runnable> handedOver = new ArrayDeque<>();
  private FairExecutor<String> executor;

  @Setup
  public void fill() {
    executor = FairExecutor.<String>builder().concurrency(1).runOn(handedOver::add).build();
    for (int i = 0; i < keys; i++) {
      submit("account-" + i);
    }
  }

  @Benchmark
  public void task() {
    handedOver.remove().run();
  }

  private CompletableFuture<String> submit(String key) {
    return executor.submit(
        key,
        () -> {
          submit(key);
          return key;
        });
  }
}
