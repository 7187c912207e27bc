package io.concurrentpq.benchmarks.pools;

import io.concurrentpq.benchmarks.BusyWork;
import io.concurrentpq.benchmarks.Defaults;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.ThreadLocalRandom;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.OperationsPerInvocation;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.TearDown;

/** Tasks of about a microsecond, at ten priorities. An operation is one task. */
public class Tasks extends Defaults {
  private static final int BURST = 1_000;
  private static final int CHAINS = 64;
  private static final int LINKS = 500;

  @Param({"executor", "jdk-pool-on-pbq", "jdk-fixed-pool", "fork-join"})
  public String queue;

  @Param({"2", "16"})
  public int workers;

  private Pool pool;
  private BusyWork busy;
  private BusyWork idle;

  @Setup
  public void start() {
    busy = new BusyWork(1_000);
    idle = new BusyWork(0);
    pool = Pool.create(queue, workers);
  }

  @TearDown
  public void stop() {
    pool.service().shutdownNow();
  }

  /** One thread submits a burst, and waits for it. */
  @Benchmark
  @OperationsPerInvocation(BURST)
  public void fed() throws InterruptedException {
    run(BURST, 1, busy);
  }

  /** Each task submits the next of its chain. */
  @Benchmark
  @OperationsPerInvocation(CHAINS * LINKS)
  public void chained() throws InterruptedException {
    run(CHAINS, LINKS, busy);
  }

  /** As {@link #chained}, but the tasks do no work, so only the pool's own cost is left. */
  @Benchmark
  @OperationsPerInvocation(CHAINS * LINKS)
  public void chainedEmpty() throws InterruptedException {
    run(CHAINS, LINKS, idle);
  }

  @Benchmark
  public void oneAtATime() throws InterruptedException {
    run(1, 1, busy);
  }

  private void run(int chains, int links, BusyWork work) throws InterruptedException {
    CountDownLatch unfinished = new CountDownLatch(chains);
    for (int i = 0; i < chains; i++) {
      submit(links, work, unfinished);
    }
    unfinished.await();
  }

  private void submit(int links, BusyWork work, CountDownLatch unfinished) {
    Runnable task =
        () -> {
          work.spend();
          if (links > 1) {
            submit(links - 1, work, unfinished);
          } else {
            unfinished.countDown();
          }
        };
    pool.entrance().execute(ThreadLocalRandom.current().nextInt(10), task);
  }
}
