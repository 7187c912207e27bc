package io.concurrentpq.benchmarks;

import java.util.concurrent.BlockingQueue;
import java.util.concurrent.ThreadLocalRandom;
import java.util.stream.IntStream;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.BenchmarkMode;
import org.openjdk.jmh.annotations.Measurement;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.Threads;
import org.openjdk.jmh.infra.BenchmarkParams;
import org.openjdk.jmh.infra.ThreadParams;

/**
 * Producers and blocking consumers on a nearly empty queue. Half the threads are each. Consumers
 * send the tasks back through a second queue of the same kind, which paces the producers without a
 * foreign lock; four tasks per producer go round. The score is the time for 200,000 round trips.
 */
@BenchmarkMode(Mode.SingleShotTime)
@Threads(2)
@Measurement(iterations = 5)
public class Handover extends Defaults {
  private static final int TRIPS = 200_000;

  @Param({"blocking-comparator", "blocking-keyed", "pbq"})
  public String queue;

  private BlockingQueue<Task> work;
  private BlockingQueue<Task> done;

  @Setup
  public void create(BenchmarkParams params) {
    if (params.getThreads() % 2 != 0) {
      throw new IllegalArgumentException(
          "the thread count must be even, but is " + params.getThreads());
    }
    work = Subjects.blocking(queue);
    done = Subjects.blocking(queue);
    IntStream.range(0, 2 * params.getThreads()).forEach(i -> done.add(new Task(i, this)));
  }

  @Benchmark
  public void trips(ThreadParams thread) throws InterruptedException {
    boolean producer = thread.getThreadIndex() % 2 == 0;
    BlockingQueue<Task> from = producer ? done : work;
    BlockingQueue<Task> to = producer ? work : done;
    for (int i = 2 * TRIPS / thread.getThreadCount(); i > 0; i--) {
      to.put(new Task(ThreadLocalRandom.current().nextLong(), from.take().value()));
    }
  }
}
