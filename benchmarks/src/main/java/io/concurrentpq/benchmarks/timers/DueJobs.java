package io.concurrentpq.benchmarks.timers;

import static java.util.concurrent.TimeUnit.NANOSECONDS;

import io.concurrentpq.benchmarks.Defaults;
import io.concurrentpq.blocking.DelayPQ;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.DelayQueue;
import java.util.concurrent.Delayed;
import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.TimeUnit;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Setup;

/** The job workload on a delay queue. Every job is overdue, so that no take waits. */
public class DueJobs extends Defaults {
  private static final long SPAN = 1L << 32;

  @Param({"delay-keyed", "delay-delayed", "jdk-delay"})
  public String queue;

  @Param({"1000", "1000000"})
  public int size;

  private BlockingQueue<Due> jobs;

  private static final class Due implements Delayed {
    private long time = System.nanoTime() - TimeUnit.DAYS.toNanos(10_000);

    Due postponed() {
      time += ThreadLocalRandom.current().nextLong(SPAN);
      return this;
    }

    @Override
    public long getDelay(TimeUnit unit) {
      return unit.convert(time - System.nanoTime(), NANOSECONDS);
    }

    @Override
    public int compareTo(Delayed other) {
      return Long.compare(time, ((Due) other).time);
    }
  }

  @Setup
  public void fill() {
    jobs =
        switch (queue) {
          case "delay-keyed" -> DelayPQ.<Due>dueAt(job -> job.time).build();
          case "delay-delayed" -> new DelayPQ<>();
          case "jdk-delay" -> new DelayQueue<>();
          default -> throw new IllegalArgumentException("unknown delay queue: " + queue);
        };
    for (int i = 0; i < size; i++) {
      jobs.add(new Due().postponed());
    }
    System.gc();
  }

  @Benchmark
  public void takeAndPut() throws InterruptedException {
    jobs.put(jobs.take().postponed());
  }
}
