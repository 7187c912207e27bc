package io.concurrentpq.benchmarks.report;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.concurrentpq.benchmarks.report.measure.Instruments;
import io.concurrentpq.benchmarks.report.measure.JmhInstruments;
import io.concurrentpq.benchmarks.report.measure.Measurements;
import io.concurrentpq.benchmarks.report.pages.Page;
import io.concurrentpq.benchmarks.report.pages.Topic;
import io.concurrentpq.examples.io.BadInputException;
import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/** The entry point of {@code bin/cpq report}. */
@Command(
    name = "cpq report",
    description =
        "Runs the benchmarks on this machine, and writes tables and charts. Run nothing else meanwhile. With --millis 300 it takes about 45 minutes.",
    footerHeading = "%nExamples:%n",
    footer = {"  cpq report --quick", "  cpq report --only timers --forks 5 --out results"})
public final class Report implements Callable<Integer> {
  private static final int USUAL_FORKS = 2;
  private static final int HEADLINE_FORKS = 3;

  @Option(
      names = "--quick",
      description = "One fork, short iterations and fewer cells: under 10 minutes.")
  private boolean quick;

  @Option(
      names = "--forks",
      paramLabel = "N",
      description = "JVMs per cell (default: 2, and 3 for the headline figures; 1 with --quick).")
  private @Nullable Integer forks;

  @Option(
      names = "--millis",
      paramLabel = "N",
      description = "Use fewer iterations, of this length (default: 400 with --quick).")
  private @Nullable Integer millis;

  @Option(
      names = "--only",
      split = ",",
      paramLabel = "PAGE",
      description =
          "Any of queues, batches, pools, timers, searches, fair and semaphore. A part of queues: targets (the job workload), features, matrix or behaviour. A part of searches: applications.")
  private @Nullable List<Topic> only;

  @Option(
      names = "--out",
      paramLabel = "FOLDER",
      description = "Where to write (default: cpq-report).")
  private Path folder = Path.of("cpq-report");

  @Option(
      names = {"-h", "--help"},
      usageHelp = true,
      description = "Show this help.")
  boolean help;

  /** Null for JMH, whose settings come from the options. */
  private final @Nullable Instruments instruments;

  private Report(@Nullable Instruments instruments) {
    this.instruments = instruments;
  }

  public static void main(String[] args) {
    System.exit(run(null, args));
  }

  /** Returns the exit code. */
  static int run(@Nullable Instruments instruments, String... args) {
    System.setProperty("java.awt.headless", "true");
    return new CommandLine(new Report(instruments))
        .setCaseInsensitiveEnumValuesAllowed(true)
        .setParameterExceptionHandler((e, given) -> refuse(e.getMessage()))
        .execute(args);
  }

  private static int refuse(@Nullable String message) {
    System.err.println("cpq: " + message);
    return 2;
  }

  @Override
  public Integer call() throws InterruptedException {
    if (forks != null && forks < 1) {
      return refuse("--forks must be at least 1, but is " + forks);
    }
    if (millis != null && millis < 1) {
      return refuse("--millis must be at least 1, but is " + millis);
    }
    try {
      Files.createDirectories(folder);
      return writeInRounds() ? 0 : 1;
    } catch (IOException e) {
      return refuse("cannot write to " + folder + ": " + BadInputException.describe(e));
    }
  }

  /**
   * Each round writes every page anew, so a run that is cut short leaves what it has. Returns
   * whether all pages are complete.
   */
  private boolean writeInRounds() throws IOException, InterruptedException {
    Measurements measurements =
        new Measurements(instruments != null ? instruments : jmh(), quick, forksOr(USUAL_FORKS));
    int rounds = forksOr(HEADLINE_FORKS);
    boolean complete = true;
    for (int round = 1; round <= rounds; round++) {
      measurements.startRound(round);
      for (Topic topic : only != null ? only : Topic.WHOLE_REPORT) {
        try {
          write(topic, measurements, round, rounds);
        } catch (RuntimeException e) {
          // The other pages go on, and the next round tries this one again.
          System.err.println("cpq: round " + round + " of the " + topic + " page failed");
          e.printStackTrace(System.err);
          complete &= round < rounds;
        }
      }
    }
    return complete;
  }

  private int forksOr(int byDefault) {
    return forks != null ? forks : quick ? 1 : byDefault;
  }

  private Instruments jmh() {
    Integer length = (millis == null && quick) ? Integer.valueOf(400) : millis;
    return new JmhInstruments(quick, length, new PrintWriter(System.err, true, UTF_8));
  }

  private void write(Topic topic, Measurements measurements, int round, int rounds)
      throws IOException, InterruptedException {
    Page page = new Page(folder);
    page.paragraph("# " + topic.title());
    page.paragraph(
        "Written by `%s` on JDK %d, %s, %d cores%s."
            .formatted(
                command(topic),
                Runtime.version().feature(),
                System.getProperty("os.arch"),
                measurements.cores(),
                round < rounds ? ", after round " + round + " of " + rounds : ""));
    page.paragraph(legend(Math.min(round, forksOr(USUAL_FORKS))));
    topic.write(measurements, page);
    page.save(topic + ".md");
    if (round == rounds) {
      System.out.println(folder.resolve(topic + ".md"));
    }
  }

  private String command(Topic topic) {
    return "cpq report"
        + (quick ? " --quick" : "")
        + (forks == null ? "" : " --forks " + forks)
        + (millis == null ? "" : " --millis " + millis)
        + " --only "
        + topic;
  }

  private static String legend(int leastForks) {
    String meaning =
        "A time is for all threads together. A peer is the class that this library is compared with. A speed-up is the peer's time divided by ours, and is marked **peer wins** if it is below 1. ";
    return leastForks == 1
        ? meaning
            + "Each figure comes from one JVM, so it has no spread, and a ratio near 1 could fall on either side."
        : meaning
            + "Each figure is the median of at least "
            + leastForks
            + " forks, which are separate JVMs. The range after a time gives the fastest and the slowest fork. The range after a ratio gives the lowest and the highest ratio between any two forks. A range is not a confidence interval, and another run can fall outside it. Where the forks overlap, this run does not show which class is faster.";
  }
}
