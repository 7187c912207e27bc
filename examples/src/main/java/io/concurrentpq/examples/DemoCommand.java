package io.concurrentpq.examples;

import io.concurrentpq.examples.graph.Distances;
import io.concurrentpq.examples.graph.Graph;
import io.concurrentpq.examples.graph.Graphs;
import io.concurrentpq.examples.graph.ParallelDijkstra;
import io.concurrentpq.examples.graph.SequentialDijkstra;
import io.concurrentpq.examples.queues.QueueKind;
import io.concurrentpq.examples.queues.Team;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
    name = "demo",
    description =
        "Finds shortest paths on a generated road network with each queue, and checks them against a sequential search.",
    footer = {"  cpq demo", "  cpq demo --side 1000 --threads 8 --json"})
final class DemoCommand implements Callable<Integer> {
  private static final int WARM_UP_RUNS = 3;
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
    boolean allCorrect = true;
    for (QueueKind queue : QueueKind.values()) {
      Team team = new Team(queue, threads);
      // Untimed, so that the table shows the queues and not the JIT compiler.
      for (int run = 0; run < WARM_UP_RUNS; run++) {
        ParallelDijkstra.solve(graph, 0, team, false);
      }
      long start = System.nanoTime();
      Distances found = ParallelDijkstra.solve(graph, 0, team, false);
      Figures row = Figures.of(team, start);
      boolean correct = found.sameAs(expected);
      allCorrect &= correct;
      rows.add(
          row.put("deleteMins", found.deleteMins())
              .put("wastedWork", found.wastedWork())
              .put("correct", correct));
      if (!options.json) {
        options
            .out()
            .printf(
                ROW,
                queue,
                row.get("millis"),
                found.deleteMins(),
                found.wastedWork(),
                correct ? "correct" : "WRONG");
      }
    }
    if (options.json) {
      options.print(
          new Figures()
              .put("queue", "all")
              .put("threads", threads)
              .put("millis", Figures.millisSince(demoStart))
              .put("rows", rows));
    }
    return allCorrect ? 0 : Cpq.WRONG_ANSWER;
  }
}
