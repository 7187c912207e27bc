package io.concurrentpq.benchmarks.report;

import java.io.PrintWriter;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.profile.GCProfiler;
import org.openjdk.jmh.runner.Runner;
import org.openjdk.jmh.runner.RunnerException;
import org.openjdk.jmh.runner.options.ChainedOptionsBuilder;
import org.openjdk.jmh.runner.options.OptionsBuilder;
import org.openjdk.jmh.runner.options.TimeValue;
import org.openjdk.jmh.runner.options.VerboseMode;

/** Runs cells through JMH, each at most once. */
final class Lab {
  final boolean quick;
  final int forks;
  final int cores = Runtime.getRuntime().availableProcessors();

  private final PrintWriter progress;
  private final Map<Cell, Score> scores = new HashMap<>();

  Lab(boolean quick, int forks, PrintWriter progress) {
    this.quick = quick;
    this.forks = forks;
    this.progress = progress;
  }

  /**
   * Returns 1, 2, 8 and 64, with powers of two up to this machine's cores and that number itself.
   */
  List<Integer> threadCounts() {
    IntStream doublings =
        IntStream.iterate(1, count -> count < cores, count -> (quick ? 8 : 2) * count);
    return IntStream.concat(doublings, IntStream.of(1, 2, 8, 64, cores))
        .distinct()
        .sorted()
        .boxed()
        .toList();
  }

  Score run(Cell cell) {
    return scores.computeIfAbsent(cell, first -> run(cell, options -> options));
  }

  Score sampleLatency(Cell cell) {
    return run(cell, options -> options.mode(Mode.SampleTime));
  }

  double bytesAllocated(Cell cell) {
    return run(
            cell, options -> options.addProfiler(GCProfiler.class).warmupTime(TimeValue.seconds(1)))
        .secondary("gc.alloc.rate.norm");
  }

  private Score run(Cell cell, UnaryOperator<ChainedOptionsBuilder> adjust) {
    ChainedOptionsBuilder options =
        new OptionsBuilder()
            .include("\\." + cell.benchmark() + "$")
            .threads(cell.threads())
            .forks(forks)
            .shouldFailOnError(true)
            .verbosity(VerboseMode.SILENT);
    cell.params().forEach(options::param);
    // A cold start must keep its single iteration without warm-up.
    if (quick && !cell.benchmark().startsWith("ColdStart")) {
      // The compiler needs longer when it competes for the cores.
      int warmUp = cell.threads() > cores ? 1000 : 500;
      options
          .warmupIterations(3)
          .warmupTime(TimeValue.milliseconds(warmUp))
          .measurementIterations(2)
          .measurementTime(TimeValue.milliseconds(400));
    }
    try {
      Score score = new Score(new Runner(adjust.apply(options).build()).runSingle());
      progress.printf(
          "%s %s, %d threads: %s%n",
          cell.benchmark(), cell.params().values(), cell.threads(), score);
      return score;
    } catch (RunnerException e) {
      throw new IllegalStateException("could not run " + cell, e);
    }
  }
}
