package io.concurrentpq.benchmarks.limits;

import io.concurrentpq.benchmarks.Defaults;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Setup;

/** Acquires and closes a permit while there are enough for everyone. */
public class FreePermits extends Defaults {
  @Param({"priority-semaphore", "unfair-semaphore", "fair-semaphore", "bulkhead"})
  public String queue;

  private Limit limit;

  @Setup
  public void open() {
    limit = Limit.create(queue, 1_000);
  }

  @Benchmark
  public void pair() throws InterruptedException {
    limit.acquire(0).close();
  }
}
