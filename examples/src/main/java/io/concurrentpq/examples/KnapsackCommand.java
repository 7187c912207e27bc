package io.concurrentpq.examples;

import io.concurrentpq.examples.io.BadInputException;
import io.concurrentpq.examples.knapsack.BranchAndBound;
import io.concurrentpq.examples.knapsack.Knapsack;
import io.concurrentpq.examples.knapsack.KnapsackReader;
import io.concurrentpq.examples.queues.Team;
import java.math.BigDecimal;
import java.nio.file.Path;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    name = "knapsack",
    description =
        "Solves a 0-1 knapsack problem exactly, and prints the chosen items, counted from 1.",
    footer = {
      "  cpq knapsack knapPI_3_1000_1000_1",
      "  cpq knapsack items.txt --memory 256 --json"
    })
final class KnapsackCommand implements Callable<Integer> {
  private static final int DEFAULT_MEGABYTES = 1024;

  @Parameters(
      paramLabel = "FILE",
      description =
          "COUNT CAPACITY, then VALUE WEIGHT for each item; or a table with the columns value and weight.")
  private Path file;

  @Option(
      names = "--capacity",
      paramLabel = "WEIGHT",
      description = "The capacity, instead of any that the file gives.")
  private @Nullable BigDecimal capacity;

  @Option(
      names = "--memory",
      paramLabel = "MB",
      description =
          "Stop with the best value and bound so far when the search needs this much (default: "
              + DEFAULT_MEGABYTES
              + ", or 60%% of the Java heap if less).")
  private @Nullable Long megabytes;

  @Mixin private FileOptions files;

  @Mixin private SolverOptions options;

  @Override
  public Integer call() throws InterruptedException {
    Team team = options.team();
    long available = Math.max(1, (Runtime.getRuntime().maxMemory() >> 20) * 6 / 10);
    long limit =
        megabytes == null
            ? Math.min(DEFAULT_MEGABYTES, available)
            : CommonOptions.between("--memory", megabytes, 1, available);
    if (capacity != null && (capacity.signum() < 0 || Math.abs(capacity.scale()) > 18)) {
      throw new BadInputException("--capacity must be a plain number from 0, but is " + capacity);
    }
    Knapsack knapsack = KnapsackReader.read(file, capacity, files.dialect());
    long start = System.nanoTime();
    BranchAndBound search = new BranchAndBound(knapsack, team, limit << 20);
    BranchAndBound.Solution solution;
    try (Progress progress = Progress.onTerminal(options)) {
      progress.show(search::progress);
      solution = search.solve();
    }
    options.print(
        Figures.of(team, start)
            .put("optimum", knapsack.unscaled(solution.value()))
            .put("proven", solution.isOptimal())
            .put("bound", knapsack.unscaled(solution.bound()))
            .put("explored", solution.explored())
            .put("wastedWork", solution.wastedWork())
            .put("items", solution.items()));
    if (!solution.isOptimal()) {
      options
          .err()
          .println(
              "cpq: stopped at the memory limit of "
                  + limit
                  + " MB; the true optimum lies between this value and the bound");
    }
    return 0;
  }
}
