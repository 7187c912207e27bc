package io.concurrentpq.benchmarks.limits;

import static java.util.Objects.requireNonNull;

import io.concurrentpq.benchmarks.BusyWork;
import io.concurrentpq.benchmarks.Defaults;
import io.concurrentpq.benchmarks.VirtualThreads;
import io.concurrentpq.blocking.Permit;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.ThreadFactory;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.BenchmarkMode;
import org.openjdk.jmh.annotations.Level;
import org.openjdk.jmh.annotations.Measurement;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.annotations.OperationsPerInvocation;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.Warmup;

/**
 * Many threads share 8 permits. They all wait at the start, as two cores would otherwise seldom use
 * up the permits. All have one priority, so that they take turns as under a fair semaphore.
 */
@BenchmarkMode(Mode.SingleShotTime)
@Warmup(iterations = 7)
@Measurement(iterations = 4)
public class ScarcePermits extends Defaults {
  private static final int PERMITS = 8;
  private static final int REQUESTS = 80_000;

  @Param({"priority-semaphore", "unfair-semaphore", "fair-semaphore", "bulkhead"})
  public String queue;

  /** 64 platform threads, or 10,000 virtual ones, which need JDK 21. */
  @Param("platform")
  public String threads;

  /** How long a thread computes while it holds its permit. */
  @Param("0")
  public int workNanos;

  private final List<Permit> held = new ArrayList<>();
  private Limit limit;
  private BusyWork work;
  private CountDownLatch finished;

  @Setup
  public void open() {
    limit = Limit.create(queue, PERMITS);
    work = new BusyWork(workNanos);
  }

  @Setup(Level.Iteration)
  public void gather() throws ReflectiveOperationException, InterruptedException {
    boolean virtual = threads.equals("virtual");
    ThreadFactory factory = virtual ? VirtualThreads.factory() : Thread::new;
    int count = virtual ? 10_000 : 64;
    finished = new CountDownLatch(count);
    held.clear();
    while (held.size() < PERMITS) {
      held.add(limit.acquire(0));
    }
    List<Thread> started = new ArrayList<>();
    for (int i = 0; i < count; i++) {
      Thread thread = requireNonNull(factory.newThread(() -> request(REQUESTS / count)));
      thread.start();
      started.add(thread);
    }
    for (Thread thread : started) {
      while (thread.getState() == Thread.State.RUNNABLE) {
        Thread.sleep(1);
      }
    }
  }

  @Benchmark
  @OperationsPerInvocation(REQUESTS)
  public void requests() throws InterruptedException {
    held.forEach(Permit::close);
    finished.await();
  }

  private void request(int times) {
    try {
      for (int i = 0; i < times; i++) {
        Permit permit = limit.acquire(0);
        work.spend();
        permit.close();
      }
    } catch (InterruptedException e) {
      throw new IllegalStateException(e);
    } finally {
      finished.countDown();
    }
  }
}
