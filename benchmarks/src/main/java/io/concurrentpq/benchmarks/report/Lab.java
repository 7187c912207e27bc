package io.concurrentpq.benchmarks.report;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.OutputStream;
import java.io.PrintStream;
import java.io.PrintWriter;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.profile.GCProfiler;
import org.openjdk.jmh.runner.Runner;
import org.openjdk.jmh.runner.RunnerException;
import org.openjdk.jmh.runner.format.OutputFormat;
import org.openjdk.jmh.runner.format.OutputFormatFactory;
import org.openjdk.jmh.runner.options.ChainedOptionsBuilder;
import org.openjdk.jmh.runner.options.OptionsBuilder;
import org.openjdk.jmh.runner.options.TimeValue;
import org.openjdk.jmh.runner.options.VerboseMode;

/** Runs cells through JMH, and keeps their scores, so that no fork runs twice. */
final class Lab {
  final boolean quick;
  final int forks;
  final int cores = Runtime.getRuntime().availableProcessors();

  /** Replaces the benchmarks' own iterations with short ones of this many milliseconds. */
  final @Nullable Integer millis;

  private final PrintWriter progress;
  private final Map<Cell, Score> scores = new HashMap<>();

  /** How many forks each cell has by the end of the present round. */
  private int forksDue;

  Lab(boolean quick, int forks, @Nullable Integer millis, PrintWriter progress) {
    this.quick = quick;
    this.forks = forks;
    this.forksDue = forks;
    this.millis = millis;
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

  /**
   * Starts a pass over a page, counted from 1 to {@link #forks}, in which each cell gains one fork.
   * A shared machine has slow and fast spells. If a cell ran its forks in a row, it could meet one
   * kind and its peer the other.
   */
  void startRound(int round) {
    forksDue = round;
  }

  Score run(Cell cell) {
    Score earlier = scores.get(cell);
    if (earlier != null && earlier.forks() >= forksDue) {
      return earlier;
    }
    int missing = forksDue - (earlier == null ? 0 : earlier.forks());
    return scores.merge(cell, run(cell, options -> options.forks(missing)), Score::and);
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
            .shouldFailOnError(true);
    cell.params().forEach(options::param);
    chooseIterations(cell, options);
    if (quick) {
      // Touching the heap takes as long as a quick cell does.
      options.jvmArgsAppend("-XX:-AlwaysPreTouch");
    }
    try {
      Score score = new Score(new Runner(adjust.apply(options).build(), silence()).runSingle());
      progress.printf(
          "%s %s, %d threads: %s%n",
          cell.benchmark(), cell.params().values(), cell.threads(), score);
      return score;
    } catch (RunnerException e) {
      throw new IllegalStateException("could not run " + cell, e);
    }
  }

  private void chooseIterations(Cell cell, ChainedOptionsBuilder options) {
    if (cell.benchmark().startsWith("FillDrain") && cell.has("size", Cell.TEN_MILLION)) {
      // One cycle takes a peer up to a minute, and warms itself up.
      options.warmupIterations(0).measurementIterations(1);
    } else if (millis != null && !cell.benchmark().startsWith("ColdStart")) {
      // The compiler needs longer when it competes for the cores.
      int warmUp = Math.max(millis, cell.threads() > cores ? 1000 : 500);
      options
          .warmupIterations(3)
          .warmupTime(TimeValue.milliseconds(warmUp))
          .measurementIterations(quick ? 2 : 3)
          .measurementTime(TimeValue.milliseconds(millis));
    }
  }

  /** JMH's silent mode would still pass on the warnings that every fork prints as it starts. */
  private static OutputFormat silence() {
    return OutputFormatFactory.createFormatInstance(
        new PrintStream(OutputStream.nullOutputStream(), false, UTF_8), VerboseMode.SILENT);
  }
}
