package io.concurrentpq.benchmarks.report;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.concurrentpq.benchmarks.ProcessCpu;
import java.io.OutputStream;
import java.io.PrintStream;
import java.io.PrintWriter;
import java.lang.management.ManagementFactory;
import java.util.HashMap;
import java.util.Map;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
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

  /** For a cell that is so slow, and so far from its peers, that one fork says enough. */
  Score runOnce(Cell cell) {
    return scores.computeIfAbsent(cell, unused -> run(cell, options -> options.forks(1)));
  }

  /** Returns how many times faster the first cell is. */
  double ratio(Cell cell, Cell peer) {
    return run(peer).nanos() / run(cell).nanos();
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
    options.jvmArgs(flags(cell));
    if (cell.benchmark().startsWith("Timeouts")) {
      options.addProfiler(ProcessCpu.class);
    }
    chooseIterations(cell, options);
    if (quick && !cell.benchmark().startsWith("Pauses")) {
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
    // These time one shot, and say for themselves how often.
    if (millis != null
        && !cell.benchmark()
            .matches("(ColdStart|Pauses|Firing|Crowd|ManualTimers|LightKey)\\..*")) {
      // The compiler needs longer when it competes for the cores.
      boolean competes = cell.threads() >= cores || cell.benchmark().endsWith(".solve");
      int warmUp = competes ? Math.max(2 * millis, 800) : millis;
      // Timers of up to five seconds take about so long to come due at their lasting rate.
      boolean ripens = cell.benchmark().equals("Timeouts.near");
      options
          .warmupIterations(ripens ? 4000 / warmUp + 1 : 3)
          .warmupTime(TimeValue.milliseconds(warmUp))
          .measurementIterations(quick ? 2 : 3)
          .measurementTime(TimeValue.milliseconds(millis));
    }
  }

  /** Passes on this JVM's flags, but the one for vectors only to a cell that asks for it. */
  private static String[] flags(Cell cell) {
    return Stream.concat(
            ManagementFactory.getRuntimeMXBean().getInputArguments().stream()
                .filter(flag -> !flag.contains("jdk.incubator.vector")),
            Stream.of(cell.vectors() ? "--add-modules=jdk.incubator.vector" : "-Dvectors=false"))
        .toArray(String[]::new);
  }

  /** JMH's silent mode would still pass on the warnings that every fork prints as it starts. */
  private static OutputFormat silence() {
    return OutputFormatFactory.createFormatInstance(
        new PrintStream(OutputStream.nullOutputStream(), false, UTF_8), VerboseMode.SILENT);
  }
}
