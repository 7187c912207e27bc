package io.concurrentpq.benchmarks.pools;

import static java.util.Objects.requireNonNull;
import static java.util.concurrent.TimeUnit.MILLISECONDS;
import static java.util.concurrent.TimeUnit.SECONDS;

import io.concurrentpq.benchmarks.Defaults;
import io.concurrentpq.benchmarks.VirtualThreads;
import io.concurrentpq.benchmarks.timers.Timer;
import io.concurrentpq.blocking.BlockingPQ;
import java.util.Arrays;
import java.util.Queue;
import java.util.SplittableRandom;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.Executors;
import java.util.concurrent.PriorityBlockingQueue;
import java.util.concurrent.Semaphore;
import java.util.concurrent.ThreadFactory;
import java.util.concurrent.locks.LockSupport;
import org.openjdk.jmh.annotations.AuxCounters;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.BenchmarkMode;
import org.openjdk.jmh.annotations.Level;
import org.openjdk.jmh.annotations.Measurement;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.annotations.OperationsPerInvocation;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.TearDown;
import org.openjdk.jmh.annotations.Warmup;

/**
 * A server's many threads, which call now and then. A request offers a job, sleeps for a
 * millisecond and polls; or it sets a timeout, sleeps and cancels it.
 */
@BenchmarkMode(Mode.SingleShotTime)
@Warmup(iterations = 3)
@Measurement(iterations = 5)
public class Crowd extends Defaults {
  private static final int REQUESTS = 100_000;
  private static final int WAITING_JOBS = 1_000;

  @Param({"blocking-keyed", "blocking-comparator", "pbq", "scheduler", "jdk-scheduler"})
  public String queue;

  /** 200 platform threads, or 2,000 virtual ones, which need JDK 21. */
  @Param("platform")
  public String threads;

  private final long[] callNanos = new long[2 * REQUESTS];
  private Service service;
  private Semaphore start;
  private CountDownLatch finished;
  private int size;

  /** The two calls of a request. */
  private interface Service {
    Object begin(long random);

    void end(Object begun);

    default void stop() {}
  }

  /** How long the calls of one iteration took. */
  @State(Scope.Thread)
  @AuxCounters(AuxCounters.Type.EVENTS)
  public static class Calls {
    public long percentile99;
  }

  @Setup
  public void open() {
    service =
        switch (queue) {
          case "pbq" -> new Jobs(new PriorityBlockingQueue<>());
          case "blocking-comparator" -> new Jobs(new BlockingPQ<>());
          case "blocking-keyed" -> new Jobs(BlockingPQ.<Job>keyedBy(job -> job.key).build());
          default -> new Timeouts(Timer.create(queue));
        };
    new SplittableRandom(0).longs(WAITING_JOBS).forEach(service::begin);
  }

  @Setup(Level.Iteration)
  public void gather() throws ReflectiveOperationException {
    boolean virtual = threads.equals("virtual");
    ThreadFactory factory = virtual ? VirtualThreads.factory() : Executors.defaultThreadFactory();
    size = virtual ? 2_000 : 200;
    start = new Semaphore(0);
    finished = new CountDownLatch(size);
    for (int i = 0; i < size; i++) {
      int member = i;
      requireNonNull(factory.newThread(() -> serve(member))).start();
    }
  }

  @TearDown
  public void close() {
    service.stop();
  }

  @Benchmark
  @OperationsPerInvocation(REQUESTS)
  public void requests(Calls calls) throws InterruptedException {
    start.release(size);
    finished.await();
    calls.percentile99 = percentile99();
  }

  /** Of every seventh call, as sorting them all would show in the time. */
  private long percentile99() {
    long[] sample = new long[callNanos.length / 7];
    Arrays.setAll(sample, i -> callNanos[7 * i]);
    Arrays.sort(sample);
    return sample[sample.length * 99 / 100];
  }

  private void serve(int member) {
    SplittableRandom random = new SplittableRandom(member);
    int calls = callNanos.length / size;
    start.acquireUninterruptibly();
    for (int call = member * calls; call < (member + 1) * calls; call += 2) {
      long before = System.nanoTime();
      Object begun = service.begin(random.nextLong());
      callNanos[call] = System.nanoTime() - before;
      LockSupport.parkNanos(MILLISECONDS.toNanos(1));
      before = System.nanoTime();
      service.end(begun);
      callNanos[call + 1] = System.nanoTime() - before;
    }
    finished.countDown();
  }

  private static final class Job implements Comparable<Job> {
    final long key;

    @SuppressWarnings("UnusedVariable") // An application touches the job that it takes.
    int runs;

    Job(long key) {
      this.key = key;
    }

    @Override
    public int compareTo(Job other) {
      return Long.compare(key, other.key);
    }
  }

  private record Jobs(Queue<Job> queue) implements Service {
    @Override
    public Object begin(long random) {
      // A deadline within some milliseconds, so that no job stays for good.
      Job job = new Job(System.nanoTime() + (random >>> 41));
      queue.offer(job);
      return job;
    }

    @Override
    public void end(Object begun) {
      requireNonNull(queue.poll()).runs++;
    }
  }

  private record Timeouts(Timer timer) implements Service {
    @Override
    public Object begin(long random) {
      return timer.schedule(Thread::onSpinWait, SECONDS.toNanos(30));
    }

    @Override
    public void end(Object begun) {
      timer.cancel(begun);
    }

    @Override
    public void stop() {
      timer.stop();
    }
  }
}
