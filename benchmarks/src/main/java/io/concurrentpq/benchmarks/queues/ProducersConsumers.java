package io.concurrentpq.benchmarks.queues;

import io.concurrentpq.benchmarks.Defaults;
import io.concurrentpq.benchmarks.KeyPattern;
import io.concurrentpq.benchmarks.KeyStream;
import io.concurrentpq.internal.Backoff;
import org.openjdk.jmh.annotations.AuxCounters;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.BenchmarkMode;
import org.openjdk.jmh.annotations.Level;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.Threads;
import org.openjdk.jmh.annotations.Warmup;
import org.openjdk.jmh.infra.BenchmarkParams;
import org.openjdk.jmh.infra.ThreadParams;

/**
 * Half the threads only insert and half only delete, on a queue that starts with {@code size}
 * entries. The score is the time for 500,000 pairs; polls that found nothing are counted apart.
 */
@BenchmarkMode(Mode.SingleShotTime)
@Threads(2)
@Warmup(iterations = 4)
public class ProducersConsumers extends Defaults {
  private static final int PAIRS = 500_000;

  @Param({"bgpq", "pbq"})
  public String queue;

  @Param({"1000", "1000000"})
  public int size;

  private MeasuredQueue measured;

  /** What a consumer counts. */
  @State(Scope.Thread)
  @AuxCounters(AuxCounters.Type.EVENTS)
  public static class Polls {
    public long failed;
  }

  @Setup(Level.Iteration)
  public void fill(BenchmarkParams params) {
    if (params.getThreads() % 2 != 0) {
      throw new IllegalArgumentException(
          "the thread count must be even, but is " + params.getThreads());
    }
    measured = MeasuredQueues.filled(queue, params.getThreads(), size, KeyPattern.UNIFORM);
  }

  @Benchmark
  public void pairs(ThreadParams thread, Polls polls) {
    KeyStream keys = new KeyStream(KeyPattern.UNIFORM, thread.getThreadIndex(), 0);
    for (int i = 2 * PAIRS / thread.getThreadCount(); i > 0; i--) {
      if (thread.getThreadIndex() % 2 == 0) {
        measured.insert(keys.after(0), keys);
      } else {
        for (int attempt = 0; measured.poll() == MeasuredQueue.EMPTY; polls.failed++) {
          attempt = Backoff.pause(attempt);
        }
      }
    }
  }
}
