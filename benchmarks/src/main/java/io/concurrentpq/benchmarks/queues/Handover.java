package io.concurrentpq.benchmarks.queues;

import io.concurrentpq.benchmarks.Defaults;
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
 * send the elements back through a second queue of the same kind, which paces the producers without
 * a foreign lock; four elements per producer go round. The score is the time for 200,000 round
 * trips.
 */
@BenchmarkMode(Mode.SingleShotTime)
@Threads(2)
@Measurement(iterations = 5)
public class Handover extends Defaults {
  private static final int TRIPS = 200_000;

  @Param({"blocking-comparator", "blocking-keyed", "pbq"})
  public String queue;

  private BlockingQueue<Element> work;
  private BlockingQueue<Element> done;

  @Setup
  public void create(BenchmarkParams params) {
    if (params.getThreads() % 2 != 0) {
      throw new IllegalArgumentException(
          "the thread count must be even, but is " + params.getThreads());
    }
    work = MeasuredQueues.blocking(queue);
    done = MeasuredQueues.blocking(queue);
    IntStream.range(0, 2 * params.getThreads()).forEach(i -> done.add(new Element(i, this)));
  }

  @Benchmark
  public void trips(ThreadParams thread) throws InterruptedException {
    boolean producer = thread.getThreadIndex() % 2 == 0;
    BlockingQueue<Element> from = producer ? done : work;
    BlockingQueue<Element> to = producer ? work : done;
    for (int i = 2 * TRIPS / thread.getThreadCount(); i > 0; i--) {
      to.put(new Element(ThreadLocalRandom.current().nextLong(), from.take().value()));
    }
  }
}
