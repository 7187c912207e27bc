package io.concurrentpq.benchmarks.report;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.concurrentpq.bgpq.Kernel;
import io.concurrentpq.examples.io.BadInputException;
import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.concurrent.Callable;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/** The entry point of {@code bin/cpq report}. */
@Command(
    name = "cpq report",
    description =
        "Runs the benchmarks on this machine, and writes tables and charts. Run nothing else meanwhile. With --millis 300 it takes about an hour and a half.",
    footerHeading = "%nExamples:%n",
    footer = {"  cpq report --quick", "  cpq report --only targets --forks 5 --out results"})
public final class Report implements Callable<Integer> {

  /** A page of the report. */
  enum Section {
    TARGETS,
    FEATURES,
    MATRIX,
    BEHAVIOUR,
    APPLICATIONS,
    POOLS,
    TIMERS,
    SEARCHES,
    FAIR
  }

  private static final Set<Section> SLOW = Set.of(Section.FEATURES, Section.TIMERS);

  @Option(
      names = "--quick",
      description = "One fork, short iterations and fewer cells: under 10 minutes.")
  private boolean quick;

  @Option(
      names = "--forks",
      paramLabel = "N",
      description = "JVMs per cell (default: 3, or 1 with --quick).")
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
          "Any of targets, features, matrix, behaviour, applications, pools, timers, searches and fair.")
  private @Nullable List<Section> only;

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

  private Report() {}

  public static void main(String[] args) {
    System.setProperty("java.awt.headless", "true");
    System.exit(
        new CommandLine(new Report())
            .setCaseInsensitiveEnumValuesAllowed(true)
            .setParameterExceptionHandler((e, given) -> refuse(e.getMessage()))
            .execute(args));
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
    Lab lab =
        new Lab(
            quick,
            forks != null ? forks : quick ? 1 : 3,
            (millis == null && quick) ? Integer.valueOf(400) : millis,
            new PrintWriter(System.err, true, UTF_8));
    try {
      Files.createDirectories(folder);
      for (Section section : sections()) {
        // That page also measures outside JMH, which a second round would only repeat.
        boolean inRounds = section != Section.BEHAVIOUR;
        for (int round = inRounds ? 1 : lab.forks; round <= lab.forks; round++) {
          lab.startRound(round);
          // Each round writes the page, so that a run that is cut short leaves what it has.
          Path page = write(section, lab, round);
          if (round == lab.forks) {
            System.out.println(page);
          }
        }
      }
      return 0;
    } catch (IOException e) {
      return refuse("cannot write to " + folder + ": " + BadInputException.describe(e));
    }
  }

  private List<Section> sections() {
    return only != null
        ? only
        : Stream.of(Section.values()).filter(page -> !quick || !SLOW.contains(page)).toList();
  }

  private Path write(Section section, Lab lab, int round) throws IOException, InterruptedException {
    String name = section.name().toLowerCase(Locale.ROOT);
    Page page = new Page(folder);
    page.paragraph("# " + section.name().charAt(0) + name.substring(1));
    page.paragraph(
        "Written by `cpq report%s --forks %d%s --only %s` on JDK %d, %s, %d cores. A row that says vectors has the flag for them, and runs the %s kernel. A time is for all threads together; brackets give the range of the forks."
            .formatted(
                quick ? " --quick" : "",
                round,
                millis == null ? "" : " --millis " + millis,
                name,
                Runtime.version().feature(),
                System.getProperty("os.arch"),
                lab.cores,
                Kernel.preferred().name().toLowerCase(Locale.ROOT)));
    fill(page, section, lab);
    page.save(name + ".md");
    return folder.resolve(name + ".md");
  }

  private static void fill(Page page, Section section, Lab lab)
      throws IOException, InterruptedException {
    switch (section) {
      case TARGETS -> new Targets(lab, page).write();
      case FEATURES -> new Features(lab, page).write();
      case MATRIX -> new Matrix(lab, page).write();
      case BEHAVIOUR -> new Behaviour(lab, page).write();
      case APPLICATIONS -> new Applications(lab, page).write();
      case POOLS -> new Pools(lab, page).write();
      case TIMERS -> new Timers(lab, page).write();
      case SEARCHES -> new Searches(lab, page).write();
      case FAIR -> new Fairness(lab, page).write();
    }
  }
}
