package io.concurrentpq.examples;

import io.concurrentpq.examples.graph.Distances;
import io.concurrentpq.examples.graph.Graph;
import io.concurrentpq.examples.graph.Graphs;
import io.concurrentpq.examples.graph.ParallelDijkstra;
import io.concurrentpq.examples.graph.SequentialDijkstra;
import io.concurrentpq.examples.queues.OneThread;
import io.concurrentpq.examples.queues.QueueKind;
import io.concurrentpq.examples.queues.Team;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.stream.Stream;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
    name = "demo",
    description =
        "Finds shortest paths on a generated road network with one thread and with each queue, and checks them.",
    footer = {"  cpq demo", "  cpq demo --side 1000 --threads 8 --json"})
final class DemoCommand implements Callable<Integer> {
  private static final long WARM_UP_NANOS = 500_000_000;
  private static final long TIMED_NANOS = 400_000_000;
  private static final int MOST_RUNS = 15;
  private static final String ROW = "%-16s %9s %12s %12s  %s%n";

  @Option(
      names = "--side",
      paramLabel = "N",
      description = "The network has N by N junctions (default: 500).")
  private int side = 500;

  @Mixin private CommonOptions options;

  @Override
  public Integer call() throws InterruptedException {
    long demoStart = System.nanoTime();
    int threads = options.threads();
    Graph graph = Graphs.roadLike((int) CommonOptions.between("--side", side, 1, 10_000), 1);
    Distances expected = SequentialDijkstra.solve(graph, 0);
    if (!options.json) {
      options
          .out()
          .printf(
              "Shortest paths over %,d vertices and %,d arcs, on %d threads%n%n",
              graph.vertices(), graph.arcs(), threads);
      options.out().printf(ROW, "queue", "millis", "deleteMins", "wastedWork", "distances");
    }
    List<Figures> rows = new ArrayList<>();
    rows.add(row(OneThread.NAME, 1, () -> SequentialDijkstra.solve(graph, 0), expected));
    for (QueueKind queue : QueueKind.values()) {
      Team team = new Team(queue, threads);
      Search search = () -> ParallelDijkstra.solve(graph, 0, team, false);
      rows.add(row(queue.toString(), threads, search, expected).putKernelOf(team));
    }
    if (options.json) {
      options.print(Figures.of("all", threads, System.nanoTime() - demoStart).put("rows", rows));
    }
    return rows.stream().allMatch(row -> row.get("correct").equals(true)) ? 0 : Cpq.WRONG_ANSWER;
  }

  /** Shows the median run after a warm-up, so that the table is of queues and not of compilers. */
  private Figures row(String name, int threads, Search search, Distances expected)
      throws InterruptedException {
    List<Run> warmUp = repeat(search, expected, WARM_UP_NANOS);
    List<Run> runs = repeat(search, expected, TIMED_NANOS);
    runs.sort(Comparator.comparingLong(Run::nanos));
    Run median = runs.get((runs.size() - 1) / 2);
    boolean correct = Stream.concat(warmUp.stream(), runs.stream()).allMatch(Run::correct);
    Figures row =
        Figures.of(name, threads, median.nanos)
            .put("deleteMins", median.deleteMins)
            .put("wastedWork", median.wastedWork)
            .put("correct", correct);
    if (!options.json) {
      options
          .out()
          .printf(
              ROW,
              name,
              row.get("millis"),
              row.get("deleteMins"),
              row.get("wastedWork"),
              correct ? "correct" : "WRONG");
    }
    return row;
  }

  /** Runs the search at least once, and until the time or the count is up. */
  private static List<Run> repeat(Search search, Distances expected, long nanos)
      throws InterruptedException {
    List<Run> runs = new ArrayList<>();
    for (long spent = 0; spent < nanos && runs.size() < MOST_RUNS; ) {
      long start = System.nanoTime();
      Distances found = search.run();
      long took = System.nanoTime() - start;
      runs.add(new Run(took, found.deleteMins(), found.wastedWork(), found.sameAs(expected)));
      spent += took;
    }
    return runs;
  }

  private interface Search {
    Distances run() throws InterruptedException;
  }

  private record Run(long nanos, long deleteMins, long wastedWork, boolean correct) {}
}
