package io.concurrentpq.benchmarks.queues;

import io.concurrentpq.benchmarks.Defaults;
import io.concurrentpq.benchmarks.KeyPattern;
import io.concurrentpq.benchmarks.KeyStream;
import java.util.concurrent.CyclicBarrier;
import java.util.stream.Stream;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.BenchmarkMode;
import org.openjdk.jmh.annotations.Measurement;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.Warmup;
import org.openjdk.jmh.infra.BenchmarkParams;
import org.openjdk.jmh.infra.ThreadParams;

/**
 * The threads fill one queue, wait for each other, and drain it. The score is the time for {@code
 * size} pairs, or for a million if that is more: one cycle of a small queue would time the
 * interpreter.
 */
@BenchmarkMode(Mode.SingleShotTime)
@Warmup(iterations = 5)
@Measurement(iterations = 5)
public class FillDrain extends Defaults {
  private static final int LEAST_PAIRS = 1_000_000;

  @Param({"bgpq", "pbq"})
  public String queue;

  @Param("1000000")
  public int size;

  @Param("UNIFORM")
  public KeyPattern keys;

  private MeasuredQueue measured;
  private Object[] values;
  private CyclicBarrier barrier;

  @Setup
  public void create(BenchmarkParams params) {
    measured = MeasuredQueues.create(queue, params.getThreads());
    values = Stream.generate(Object::new).limit(size).toArray();
    barrier = new CyclicBarrier(params.getThreads());
  }

  @Benchmark
  public long cycle(ThreadParams thread) throws Exception {
    KeyStream stream = new KeyStream(keys, thread.getThreadIndex(), 0);
    long sum = fillAndDrain(thread, stream);
    for (int pairs = size; pairs < LEAST_PAIRS; pairs += size) {
      barrier.await();
      sum += fillAndDrain(thread, stream);
    }
    return sum;
  }

  private long fillAndDrain(ThreadParams thread, KeyStream stream) throws Exception {
    for (int i = thread.getThreadIndex(); i < size; i += thread.getThreadCount()) {
      measured.insert(stream.after(0), values[i]);
    }
    barrier.await();
    long sum = 0;
    for (long key = measured.poll(); key != MeasuredQueue.EMPTY; key = measured.poll()) {
      sum += key;
    }
    return sum;
  }
}
