package io.concurrentpq.benchmarks.limits;

import static java.util.concurrent.TimeUnit.MILLISECONDS;

import io.concurrentpq.benchmarks.Defaults;
import io.concurrentpq.blocking.Permit;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.locks.LockSupport;
import org.openjdk.jmh.annotations.AuxCounters;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.BenchmarkMode;
import org.openjdk.jmh.annotations.Measurement;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.TearDown;
import org.openjdk.jmh.annotations.Warmup;

/**
 * For half a second, requests arrive twice as fast as 8 permits can serve them. Each has a thread,
 * and holds its permit for 4 ms. One in ten is urgent.
 */
@BenchmarkMode(Mode.SingleShotTime)
@Warmup(iterations = 1)
@Measurement(iterations = 3)
public class Overload extends Defaults {
  private static final int PERMITS = 8;
  private static final int REQUESTS = 2_000;
  private static final long HOLD_NANOS = MILLISECONDS.toNanos(4);

  @Param({"priority-semaphore", "unfair-semaphore", "fair-semaphore", "bulkhead"})
  public String queue;

  private final ExecutorService threads = Executors.newCachedThreadPool();

  /** Percentiles of the time in {@code acquire}, in nanoseconds. */
  @State(Scope.Thread)
  @AuxCounters(AuxCounters.Type.EVENTS)
  public static class Waits {
    public long urgent50;
    public long urgent99;
    public long others50;
    public long others99;
  }

  @TearDown
  public void close() {
    threads.shutdown();
  }

  @Benchmark
  public void burst(Waits waits) throws InterruptedException, ExecutionException {
    Limit limit = Limit.create(queue, PERMITS);
    List<Future<Long>> urgent = new ArrayList<>();
    List<Future<Long>> others = new ArrayList<>();
    long start = System.nanoTime();
    for (int i = 0; i < REQUESTS; i++) {
      LockSupport.parkNanos(start + i * HOLD_NANOS / (2 * PERMITS) - System.nanoTime());
      long priority = i % 10 == 0 ? 0 : 1;
      (priority == 0 ? urgent : others).add(threads.submit(() -> request(limit, priority)));
    }
    waits.urgent50 = percentile(urgent, 50);
    waits.urgent99 = percentile(urgent, 99);
    waits.others50 = percentile(others, 50);
    waits.others99 = percentile(others, 99);
  }

  private static long request(Limit limit, long priority) throws InterruptedException {
    long start = System.nanoTime();
    Permit permit = limit.acquire(priority);
    long granted = System.nanoTime();
    for (long left = HOLD_NANOS; left > 0; left = granted + HOLD_NANOS - System.nanoTime()) {
      LockSupport.parkNanos(left);
    }
    permit.close();
    return granted - start;
  }

  private static long percentile(List<Future<Long>> requests, int percent)
      throws InterruptedException, ExecutionException {
    List<Long> waits = new ArrayList<>();
    for (Future<Long> request : requests) {
      waits.add(request.get());
    }
    waits.sort(null);
    return waits.get(waits.size() * percent / 100);
  }
}
