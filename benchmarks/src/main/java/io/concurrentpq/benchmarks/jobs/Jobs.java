package io.concurrentpq.benchmarks.jobs;

import io.concurrentpq.benchmarks.BusyWork;
import io.concurrentpq.benchmarks.Defaults;
import io.concurrentpq.benchmarks.KeyPattern;
import io.concurrentpq.benchmarks.KeyStream;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.OperationsPerInvocation;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.infra.BenchmarkParams;
import org.openjdk.jmh.infra.ThreadParams;

/**
 * What an application does: at constant size, takes the first job, reads and writes it, and puts it
 * back under a later key. An operation is one job.
 */
public class Jobs extends Defaults {
  @Param({"blocking-keyed", "blocking-comparator", "partition", "pbq"})
  public String queue;

  @Param({"1000", "1000000"})
  public int size;

  @Param("UNIFORM")
  public KeyPattern keys;

  /** About how long each job keeps its thread busy, outside the queue. */
  @Param("0")
  public int workNanos;

  private JobQueue jobs;
  private BusyWork work;

  @Setup
  public void fill(BenchmarkParams params) {
    work = new BusyWork(workNanos);
    jobs = JobQueue.filled(queue, params.getThreads(), size, keys);
    // As in a server that has run for a while, jobs and queue are old, so stores pay their
    // barriers.
    System.gc();
  }

  @Benchmark
  public void single(Worker worker) {
    Job job = jobs.take().run(worker.stream);
    work.spend();
    jobs.put(job);
  }

  /** Needs a size of at least 256 for each thread. */
  @Benchmark
  @OperationsPerInvocation(JobQueue.BATCH)
  public void batch(Worker worker) {
    jobs.runBatch(worker.stream, worker.batch);
  }

  /** One thread's keys and arrays. */
  @State(Scope.Thread)
  public static class Worker {
    private final JobQueue.Batch batch = new JobQueue.Batch();
    private KeyStream stream;

    @Setup
    public void seed(Jobs jobs, ThreadParams thread) {
      stream = new KeyStream(jobs.keys, thread.getThreadIndex(), jobs.size);
    }
  }
}
