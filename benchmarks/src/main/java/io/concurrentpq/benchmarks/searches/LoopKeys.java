package io.concurrentpq.benchmarks.searches;

import static java.util.concurrent.TimeUnit.MILLISECONDS;
import static java.util.concurrent.TimeUnit.NANOSECONDS;

import io.concurrentpq.benchmarks.Defaults;
import io.concurrentpq.examples.queues.OneThread;
import io.concurrentpq.examples.queues.QueueKind;
import io.concurrentpq.examples.queues.SearchLoop;
import io.concurrentpq.examples.queues.Team;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.BenchmarkMode;
import org.openjdk.jmh.annotations.Measurement;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.annotations.OperationsPerInvocation;
import org.openjdk.jmh.annotations.OutputTimeUnit;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.Warmup;

/**
 * What an entry costs one worker under awkward keys. Each task adds the next two keys until all are
 * used, so half a million come to wait, and then drain.
 */
@BenchmarkMode(Mode.AverageTime)
@OutputTimeUnit(NANOSECONDS)
@Warmup(iterations = 1, time = 700, timeUnit = MILLISECONDS)
@Measurement(iterations = 1, time = 500, timeUnit = MILLISECONDS)
public class LoopKeys extends Defaults {
  private static final int ENTRIES = 1_000_001;

  /** The order in which keys arrive. */
  public enum Shape {
    UNIFORM,
    EQUAL,
    ASCENDING,
    DESCENDING,
    CLUSTERED;

    private long key(int entry, SplittableRandom random) {
      return switch (this) {
        case UNIFORM -> random.nextLong();
        case EQUAL -> 0;
        case ASCENDING -> entry;
        case DESCENDING -> -entry;
        case CLUSTERED -> ((long) random.nextInt(4) << 62) + random.nextInt(100);
      };
    }
  }

  @Param({OneThread.NAME, "stealing"})
  public String queue;

  @Param public Shape shape;

  private long[] keys;
  private int used;

  @Setup
  public void generate() {
    SplittableRandom random = new SplittableRandom(1);
    keys = IntStream.range(0, ENTRIES).mapToLong(entry -> shape.key(entry, random)).toArray();
  }

  @Benchmark
  @OperationsPerInvocation(ENTRIES)
  public long run() throws InterruptedException {
    SearchLoop loop =
        queue.equals(OneThread.NAME) ? new OneThread() : new Team(QueueKind.named(queue), 1);
    used = 1;
    return loop.run(
        new long[] {keys[0]},
        new long[1],
        (key, value, worker) -> {
          if (used < ENTRIES) {
            worker.add(keys[used++], value);
            worker.add(keys[used++], value);
          }
        });
  }
}
