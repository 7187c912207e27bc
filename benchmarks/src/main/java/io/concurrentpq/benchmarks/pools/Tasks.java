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
  private BusyWork work;

  @Setup
  public void start() {
    work = new BusyWork(1_000);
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
    run(BURST, 1);
  }

  /** Each task submits the next of its chain. */
  @Benchmark
  @OperationsPerInvocation(CHAINS * LINKS)
  public void chained() throws InterruptedException {
    run(CHAINS, LINKS);
  }

  @Benchmark
  public void oneAtATime() throws InterruptedException {
    run(1, 1);
  }

  private void run(int chains, int links) throws InterruptedException {
    CountDownLatch unfinished = new CountDownLatch(chains);
    for (int i = 0; i < chains; i++) {
      submit(links, unfinished);
    }
    unfinished.await();
  }

  private void submit(int links, CountDownLatch unfinished) {
    Runnable task =
        () -> {
          work.spend();
          if (links > 1) {
            submit(links - 1, unfinished);
          } else {
            unfinished.countDown();
          }
        };
    pool.entrance().execute(ThreadLocalRandom.current().nextInt(10), task);
  }
}
