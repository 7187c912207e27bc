package io.concurrentpq.benchmarks.jobs;

import io.concurrentpq.benchmarks.Defaults;
import io.concurrentpq.benchmarks.KeyPattern;
import io.concurrentpq.benchmarks.KeyStream;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.BenchmarkMode;
import org.openjdk.jmh.annotations.Fork;
import org.openjdk.jmh.annotations.Measurement;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Warmup;

/**
 * The first million jobs in a new JVM, with the creation and filling of the queue, and the page
 * faults.
 */
@BenchmarkMode(Mode.SingleShotTime)
@Fork(jvmArgsAppend = "-XX:-AlwaysPreTouch")
@Warmup(iterations = 0)
@Measurement(iterations = 1)
public class ColdStart extends Defaults {
  @Param({"bgpq", "pbq"})
  public String queue;

  @Param({"1000", "1000000"})
  public int size;

  @Benchmark
  public void firstMillion() {
    JobQueue jobs = JobQueue.filled(queue, 1, size, KeyPattern.UNIFORM);
    KeyStream keys = new KeyStream(KeyPattern.UNIFORM, 0, size);
    for (int i = 0; i < 1_000_000; i++) {
      jobs.put(jobs.take().run(keys));
    }
  }
}
