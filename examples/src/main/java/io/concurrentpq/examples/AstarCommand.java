package io.concurrentpq.examples;

import io.concurrentpq.examples.grid.AStar;
import io.concurrentpq.examples.grid.Grid;
import io.concurrentpq.examples.grid.MapReader;
import io.concurrentpq.examples.grid.RouteImage;
import io.concurrentpq.examples.grid.Scenario;
import io.concurrentpq.examples.grid.ScenarioReader;
import io.concurrentpq.examples.io.BadInputException;
import io.concurrentpq.examples.io.Lines;
import io.concurrentpq.examples.io.OutputFile;
import io.concurrentpq.examples.queues.Team;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.atomic.AtomicInteger;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    name = "astar",
    description =
        "Solves the scenarios of a Moving AI map, and compares them with their published lengths.",
    footer = {
      "  cpq astar Berlin_0_256.map Berlin_0_256.map.scen --queue multiqueue",
      "  cpq astar city.map city.map.scen --image route.png --scenario 40"
    })
final class AstarCommand implements Callable<Integer> {
  private static final int MOST_LISTED = 100;

  @Parameters(index = "0", paramLabel = "MAP", description = "The map, plain or gzip.")
  private Path mapFile;

  @Parameters(index = "1", paramLabel = "SCENARIOS", description = "Its scenario file.")
  private Path scenarioFile;

  @Option(
      names = "--image",
      paramLabel = "PNG",
      description = "Draw one scenario: explored cells in blue, the path from green to purple.")
  private @Nullable Path image;

  @Option(
      names = "--scenario",
      paramLabel = "N",
      description = "The scenario to draw, from 1 (default: the longest).")
  private @Nullable Integer drawn;

  @Mixin private FileOptions files;

  @Mixin private SolverOptions options;

  @Override
  public Integer call() throws InterruptedException {
    Team team = options.team();
    if (image != null) {
      OutputFile.check(image, mapFile, scenarioFile);
    } else if (drawn != null) {
      throw new BadInputException("--scenario chooses what --image draws, so it needs --image");
    }
    Figures figures;
    try (Progress progress = Progress.onTerminal(options)) {
      progress.show(() -> "reading the map");
      Grid grid = MapReader.read(mapFile, files.dialect());
      List<Scenario> scenarios = ScenarioReader.read(scenarioFile, grid, files.dialect());
      Scenario chosen = choose(scenarios);
      AStar search = new AStar(grid, team);
      figures = solveAll(scenarios, search, team, progress);
      if (image != null) {
        search.solve(chosen.start(), chosen.goal());
        OutputFile.write(image, new RouteImage(grid, search, chosen)::writePng);
      }
    }
    options.print(figures);
    return figures.get("mismatches").equals(0) ? 0 : Cpq.WRONG_ANSWER;
  }

  private Figures solveAll(List<Scenario> scenarios, AStar search, Team team, Progress progress)
      throws InterruptedException {
    AtomicInteger solved = new AtomicInteger();
    progress.show(() -> solved + " of " + scenarios.size() + " scenarios");
    long start = System.nanoTime();
    int decimals = scenarios.stream().mapToInt(Scenario::decimals).max().orElseThrow();
    int mismatches = 0;
    List<Figures> listed = new ArrayList<>();
    double totalLength = 0;
    long deleteMins = 0;
    long wastedWork = 0;
    for (Scenario scenario : scenarios) {
      AStar.Route route = search.solve(scenario.start(), scenario.goal());
      if (!scenario.matches(route.length(), decimals)) {
        requireSameName(scenario);
        if (mismatches++ < MOST_LISTED) {
          listed.add(
              new Figures()
                  .put("line", scenario.line())
                  .put("published", BigDecimal.valueOf(scenario.length()))
                  .put(
                      "found",
                      Double.isFinite(route.length()) ? rounded(route.length()) : "no path"));
        }
      }
      totalLength += Double.isFinite(route.length()) ? route.length() : 0;
      deleteMins += route.deleteMins();
      wastedWork += route.wastedWork();
      solved.incrementAndGet();
    }
    return Figures.of(team, start)
        .put("scenarios", scenarios.size())
        .put("mismatches", mismatches)
        .put("mismatched", listed)
        .put("totalLength", rounded(totalLength))
        .put("deleteMins", deleteMins)
        .put("wastedWork", wastedWork);
  }

  private static BigDecimal rounded(double length) {
    return BigDecimal.valueOf(length).setScale(6, RoundingMode.HALF_EVEN);
  }

  /**
   * Files get renamed, so another name counts against a scenario only when its length is wrong too.
   */
  private void requireSameName(Scenario scenario) {
    String named = scenario.map().replaceAll(".*[/\\\\]", "");
    if (!String.valueOf(mapFile.getFileName()).startsWith(named)) {
      throw new BadInputException(
          scenarioFile,
          scenario.line(),
          "the scenario is for another map, "
              + Lines.quote(named)
              + ": its length does not fit this one");
    }
  }

  private Scenario choose(List<Scenario> scenarios) {
    return drawn == null
        ? Collections.max(scenarios, Comparator.comparingDouble(Scenario::length))
        : scenarios.get((int) CommonOptions.between("--scenario", drawn, 1, scenarios.size()) - 1);
  }
}
