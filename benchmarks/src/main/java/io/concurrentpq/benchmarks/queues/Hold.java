package io.concurrentpq.benchmarks.queues;

import io.concurrentpq.benchmarks.Defaults;
import io.concurrentpq.benchmarks.KeyPattern;
import io.concurrentpq.benchmarks.KeyStream;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.infra.BenchmarkParams;
import org.openjdk.jmh.infra.ThreadParams;

/** As the job workload, but nobody reads a value, so that heaps of bare keys can take part. */
public class Hold extends Defaults {
  @Param({"bgpq", "pbq"})
  public String queue;

  @Param({"1000", "1000000"})
  public int size;

  @Param("UNIFORM")
  public KeyPattern keys;

  private MeasuredQueue measured;

  @Setup
  public void fill(BenchmarkParams params) {
    measured = MeasuredQueues.filled(queue, params.getThreads(), size, keys);
  }

  @Benchmark
  public void single(Worker worker) {
    measured.hold(worker.stream);
  }

  /** One thread's keys. */
  @State(Scope.Thread)
  public static class Worker {
    private KeyStream stream;

    @Setup
    public void seed(Hold hold, ThreadParams thread) {
      stream = new KeyStream(hold.keys, thread.getThreadIndex(), hold.size);
    }
  }
}
