package io.concurrentpq.benchmarks.report;

import io.concurrentpq.examples.queues.OneThread;
import io.concurrentpq.examples.queues.QueueKind;
import java.io.IOException;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** The solvers' run time and wasted work on each queue, beside one thread. */
final class Applications {
  private static final Cell PATHS = Cell.of("ShortestPaths.solve", 1);
  private static final List<String> QUEUES =
      Stream.concat(Stream.of(OneThread.NAME), Stream.of(QueueKind.values()).map(Object::toString))
          .toList();

  private final Lab lab;
  private final Page page;

  Applications(Lab lab, Page page) {
    this.lab = lab;
    this.page = page;
  }

  void write() throws IOException {
    Map<String, List<Double>> waste = new LinkedHashMap<>();
    waste.put("Shortest paths", everyQueue("Shortest paths", PATHS.with("graph", "road")));
    page.row(Names.of("jgrapht"), lab.run(Searches.deltaStepping("road", lab.cores)), "", "", "");
    if (!lab.quick) {
      Map<String, Cell> solvers = new LinkedHashMap<>();
      solvers.put("A*, 20% obstacles", Cell.of("GridSearch.solve", 1).with("obstaclePercent", 20));
      solvers.put("Knapsack", Cell.of("KnapsackSearch.solve", 1));
      solvers.put("Event simulation", Cell.of("EventSimulation.solve", 1));
      solvers.forEach((name, cell) -> waste.put(name, everyQueue(name, cell)));
    }
    page.chart(
        "wasted-work.png",
        Plot.bars(
            "Wasted work, " + lab.cores + " workers",
            "",
            "% of deletes",
            QUEUES.stream().map(Names::of).toList(),
            waste));

    table("Dijkstra on 8,000 vertices with PartitionHeap, 2 workers", "Arc probability and method");
    for (String probability : List.of("1%", "5%", "20%")) {
      Cell graph = PATHS.with("graph", probability).on("partition").with("workers", 2);
      row(probability + ", duplicates", graph);
      row(probability + ", changeKey", graph.with("changeKey", true));
    }
  }

  private List<Double> everyQueue(String solver, Cell cell) {
    table(solver + ", " + lab.cores + " workers", "Queue");
    return QUEUES.stream()
        .map(queue -> row(Names.of(queue), cell.on(queue).with("workers", lab.cores)))
        .toList();
  }

  private void table(String title, String firstColumn) {
    page.table(title, firstColumn, "Time", "Good deletes", "Wasted deletes", "Wasted");
  }

  /** Returns the percentage of deletes that were wasted. */
  private double row(String label, Cell cell) {
    Score score = lab.run(cell);
    double good = score.secondary("good") / score.secondary("runs");
    double wasted = score.secondary("wasted") / score.secondary("runs");
    double percent = 100 * wasted / (good + wasted);
    page.row(label, score, good, wasted, Page.number(percent) + "%");
    return percent;
  }
}
