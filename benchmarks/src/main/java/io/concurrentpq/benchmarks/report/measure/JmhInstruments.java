package io.concurrentpq.benchmarks.report.measure;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.concurrentpq.benchmarks.ProcessCpu;
import java.io.OutputStream;
import java.io.PrintStream;
import java.io.PrintWriter;
import java.lang.management.ManagementFactory;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.runner.Runner;
import org.openjdk.jmh.runner.RunnerException;
import org.openjdk.jmh.runner.format.OutputFormat;
import org.openjdk.jmh.runner.format.OutputFormatFactory;
import org.openjdk.jmh.runner.options.ChainedOptionsBuilder;
import org.openjdk.jmh.runner.options.OptionsBuilder;
import org.openjdk.jmh.runner.options.TimeValue;
import org.openjdk.jmh.runner.options.VerboseMode;

/** Runs cells through JMH, and logs each fork. */
public final class JmhInstruments implements Instruments {
  /** These time long operations, and say for themselves how many. */
  private static final String OWN_ITERATIONS =
      "(FillAndDrain|ColdStart|Pauses|Firing|Crowd|ManualTimers|LightKey|ScarcePermits|Overload)\\..*";

  /** These start threads that JMH does not count. */
  private static final String OWN_THREADS = "(Tasks|OrderPerKey)\\..*|.*\\.solve";

  private final boolean quick;
  private final @Nullable Integer millis;
  private final PrintWriter progress;

  /** With {@code millis}, short iterations of that length replace the benchmarks' own. */
  public JmhInstruments(boolean quick, @Nullable Integer millis, PrintWriter progress) {
    this.quick = quick;
    this.millis = millis;
    this.progress = progress;
  }

  @Override
  public List<Double> observe(Observation observation) throws InterruptedException {
    return observation.take();
  }

  @Override
  public Fork fork(Cell cell) {
    long start = System.nanoTime();
    try {
      Fork fork = new JmhFork(new Runner(options(cell).build(), silence()).runSingle());
      progress.printf(
          Locale.ROOT,
          "%s %s, %d threads: %,.1f ns, measured in %.1f s%n",
          cell.benchmark(),
          cell.params().values(),
          cell.threads(),
          fork.nanos(),
          (double) (System.nanoTime() - start) / 1e9);
      return fork;
    } catch (RunnerException e) {
      throw new IllegalStateException("could not run " + cell, e);
    }
  }

  private ChainedOptionsBuilder options(Cell cell) {
    ChainedOptionsBuilder options =
        new OptionsBuilder()
            .include("\\." + cell.benchmark() + "$")
            .threads(cell.threads())
            .forks(1)
            .jvmArgs(flags(cell))
            .shouldFailOnError(true);
    cell.params().forEach(options::param);
    if (cell.sampled()) {
      options.mode(Mode.SampleTime);
    }
    if (cell.benchmark().startsWith("Timeouts")) {
      options.addProfiler(ProcessCpu.class);
    }
    if (millis != null && !cell.benchmark().matches(OWN_ITERATIONS)) {
      shortenIterations(cell, millis, options);
    }
    if (quick && !cell.benchmark().startsWith("Pauses")) {
      // Touching the heap takes as long as a quick cell does.
      options.jvmArgsAppend("-XX:-AlwaysPreTouch");
    }
    return options;
  }

  private void shortenIterations(Cell cell, int length, ChainedOptionsBuilder options) {
    // The compiler needs longer when it competes for the cores.
    boolean competes =
        cell.threads() >= Runtime.getRuntime().availableProcessors()
            || cell.benchmark().matches(OWN_THREADS);
    int warmUp = competes ? Math.max(2 * length, 800) : length;
    // Timers of up to five seconds take about so long to come due at their lasting rate.
    boolean ripens = cell.benchmark().equals("Timeouts.near");
    options
        .warmupIterations(ripens ? 4000 / warmUp + 1 : 3)
        .warmupTime(TimeValue.milliseconds(warmUp))
        .measurementIterations(quick ? 2 : 3)
        .measurementTime(TimeValue.milliseconds(length));
  }

  /** Passes on this JVM's flags, but the one for vectors only to a cell that needs it. */
  private static String[] flags(Cell cell) {
    return Stream.concat(
            ManagementFactory.getRuntimeMXBean().getInputArguments().stream()
                .filter(flag -> !flag.contains("jdk.incubator.vector")),
            Stream.of(
                cell.needsVectors() ? "--add-modules=jdk.incubator.vector" : "-Dvectors=false"))
        .toArray(String[]::new);
  }

  /** JMH's silent mode would still pass on the warnings that every fork prints as it starts. */
  private static OutputFormat silence() {
    return OutputFormatFactory.createFormatInstance(
        new PrintStream(OutputStream.nullOutputStream(), false, UTF_8), VerboseMode.SILENT);
  }
}
