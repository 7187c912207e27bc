package io.concurrentpq.benchmarks.fair;

import io.concurrentpq.benchmarks.BusyWork;
import io.concurrentpq.benchmarks.Defaults;
import java.util.concurrent.Callable;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.ExecutionException;
import org.openjdk.jmh.annotations.AuxCounters;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.BenchmarkMode;
import org.openjdk.jmh.annotations.Measurement;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.Warmup;

/** How long a key's one task waits for the only thread, behind another's 100,000 of 1 µs. */
@BenchmarkMode(Mode.SingleShotTime)
@Warmup(iterations = 3)
@Measurement(iterations = 5)
public class LightKey extends Defaults {
  private static final int FLOOD = 100_000;

  @Param({"fair", "fifo"})
  public String pool;

  private BusyWork work;
  private int floodRuns;

  /** From the submission to the start. */
  @State(Scope.Thread)
  @AuxCounters(AuxCounters.Type.EVENTS)
  public static class Wait {
    public long nanos;
    public long tasks;
  }

  @Setup
  public void calibrate() {
    work = new BusyWork(1_000);
  }

  @Benchmark
  @SuppressWarnings("FutureReturnValueIgnored")
  public void behindAFlood(Wait wait) throws InterruptedException, ExecutionException {
    KeyedPool threads = KeyedPool.create(pool, 1);
    CountDownLatch queued = new CountDownLatch(1);
    Callable<Object> flood =
        () -> {
          queued.await();
          work.spend();
          return floodRuns++;
        };
    floodRuns = 0;
    for (int i = 0; i < FLOOD; i++) {
      threads.submit("flood", flood);
    }
    long start = System.nanoTime();
    var light =
        threads.submit(
            "light",
            () -> {
              wait.nanos = System.nanoTime() - start;
              wait.tasks = floodRuns;
              return wait;
            });
    queued.countDown();
    light.get();
    threads.submit("flood", flood).get();
    threads.stopper().run();
  }
}
