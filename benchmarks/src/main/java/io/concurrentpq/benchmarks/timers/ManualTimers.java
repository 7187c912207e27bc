package io.concurrentpq.benchmarks.timers;

import io.concurrentpq.testing.ManualScheduler;
import java.time.Duration;
import java.util.SplittableRandom;
import java.util.concurrent.TimeUnit;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.BenchmarkMode;
import org.openjdk.jmh.annotations.Fork;
import org.openjdk.jmh.annotations.Measurement;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.annotations.OutputTimeUnit;
import org.openjdk.jmh.annotations.Warmup;

/** Schedules a million timers at random times within an hour, and advances through them. */
@BenchmarkMode(Mode.SingleShotTime)
@OutputTimeUnit(TimeUnit.MILLISECONDS)
@Warmup(iterations = 1)
@Measurement(iterations = 2)
@Fork(
    value = 3,
    jvmArgsAppend = {"-Xms2g", "-Xmx2g", "-XX:+AlwaysPreTouch"})
public class ManualTimers {
  private static final int TIMERS = 1_000_000;
  private static final Duration SPAN = Duration.ofHours(1);

  @Benchmark
  @SuppressWarnings("FutureReturnValueIgnored")
  public void million() {
    ManualScheduler time = new ManualScheduler();
    SplittableRandom random = new SplittableRandom(1);
    int[] runs = {0};
    Runnable task = () -> runs[0]++;
    for (int i = 0; i < TIMERS; i++) {
      time.schedule(task, random.nextLong(SPAN.toNanos()), TimeUnit.NANOSECONDS);
    }
    time.advance(SPAN);
    if (runs[0] != TIMERS) {
      throw new IllegalStateException(runs[0] + " timers ran");
    }
  }
}
