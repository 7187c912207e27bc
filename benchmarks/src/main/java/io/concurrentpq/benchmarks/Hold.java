package io.concurrentpq.benchmarks;

import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.OperationsPerInvocation;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.infra.BenchmarkParams;
import org.openjdk.jmh.infra.ThreadParams;

/** At constant size, deletes the smallest entry and inserts it again. An operation is one pair. */
public class Hold extends Defaults {
  @Param({"bgpq", "pbq"})
  public String queue;

  @Param({"1000", "1000000"})
  public int size;

  @Param("UNIFORM")
  public KeyPattern keys;

  private Subject subject;

  @Setup
  public void fill(BenchmarkParams params) {
    subject = Subjects.filled(queue, params.getThreads(), size, keys);
  }

  @Benchmark
  public void single(Worker worker) {
    subject.hold(worker.stream);
  }

  /** Needs a size of at least 256 for each thread. */
  @Benchmark
  @OperationsPerInvocation(Subject.Batch.SIZE)
  public void batch(Worker worker) {
    subject.holdBatch(worker.stream, worker.batch);
  }

  /** One thread's keys and arrays. */
  @State(Scope.Thread)
  public static class Worker {
    private final Subject.Batch batch = new Subject.Batch();
    private KeyStream stream;

    @Setup
    public void seed(Hold hold, ThreadParams thread) {
      stream = new KeyStream(hold.keys, thread.getThreadIndex(), hold.size);
    }
  }
}
