package io.concurrentpq.benchmarks.report;

import io.concurrentpq.examples.queues.QueueKind;
import java.io.IOException;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** The solvers' run time and wasted work on each queue. */
final class Searches {
  private final Lab lab;
  private final Page page;

  Searches(Lab lab, Page page) {
    this.lab = lab;
    this.page = page;
  }

  void write() throws IOException {
    Cell paths = Cell.of("ShortestPaths.solve", 1);
    Map<String, Cell> solvers = new LinkedHashMap<>();
    solvers.put("Shortest paths", paths.with("graph", "road"));
    if (!lab.quick) {
      solvers.put("A*, 20% obstacles", Cell.of("GridSearch.solve", 1).with("obstaclePercent", 20));
      solvers.put("Knapsack", Cell.of("KnapsackSearch.solve", 1));
      solvers.put("Event simulation", Cell.of("EventSimulation.solve", 1));
    }
    Map<String, List<Double>> waste = new LinkedHashMap<>();
    solvers.forEach(
        (name, cell) -> {
          table(name + ", " + lab.cores + " workers", "Queue");
          waste.put(
              name,
              Stream.of(QueueKind.values())
                  .map(queue -> row(Names.of(queue.toString()), cell, queue, lab.cores))
                  .toList());
        });
    page.chart(
        "wasted-work.png",
        Plot.bars(
            "Wasted work, " + lab.cores + " workers",
            "",
            "% of deletes",
            Stream.of(QueueKind.values()).map(queue -> Names.of(queue.toString())).toList(),
            waste));

    table("Dijkstra on 8,000 vertices with PartitionHeap, 2 workers", "Arc probability and method");
    for (String probability : List.of("1%", "5%", "20%")) {
      Cell graph = paths.with("graph", probability);
      row(probability + ", duplicates", graph, QueueKind.PARTITION, 2);
      row(probability + ", changeKey", graph.with("changeKey", true), QueueKind.PARTITION, 2);
    }
  }

  private void table(String title, String firstColumn) {
    page.table(title, firstColumn, "Time", "Good deletes", "Wasted deletes", "Wasted");
  }

  /** Returns the percentage of deletes that were wasted. */
  private double row(String label, Cell cell, QueueKind queue, int workers) {
    Score score = lab.run(cell.on(queue.name()).with("workers", workers));
    double good = score.perIteration("good");
    double wasted = score.perIteration("wasted");
    double percent = 100 * wasted / (good + wasted);
    page.row(label, score, good, wasted, Page.number(percent) + "%");
    return percent;
  }
}
