package io.concurrentpq.benchmarks.report.pages;

import io.concurrentpq.benchmarks.report.measure.Measurements;
import io.concurrentpq.benchmarks.searches.LockStep;
import io.concurrentpq.benchmarks.searches.Networks;
import io.concurrentpq.examples.graph.Graph;
import io.concurrentpq.examples.graph.SequentialDijkstra;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;

/** Shortest paths on more workers than the machine has cores. */
final class SimulationTables {
  private final Map<String, Graph> graphs = new HashMap<>();
  private final Measurements measurements;
  private final Page page;

  SimulationTables(Measurements measurements, Page page) {
    this.measurements = measurements;
    this.page = page;
  }

  void write() throws InterruptedException {
    page.section(
        "More workers than this machine has cores",
        "**These tables are a simulation, not a measurement.** One thread simulates all the workers, using the library's own data structures. In each step, every worker takes an entry, and then every worker runs its entry. All tasks are equally long, and locks, steals and cache misses take no time, so fewer steps may not mean less time. The numbers of tasks and steps are relative to a search on one thread.");
    page.paragraph(
        "The number of shared cache lines that a task writes is an estimate. A stealing loop is charged one line for each batch, six more for a steal, and one for every four stolen entries. A `MultiQueue` is charged four when a call changes a sub-queue that another worker changed last, and nothing for the smallest keys that it publishes for others to read. Neither is charged for the search's own data, which follows the tasks that move to another worker.");
    for (String graph : List.of(Networks.roads(), "small-skewed")) {
      page.paragraph("### " + Networks.title(graph));
      page.table(
          "Workers",
          "Structure",
          "Extra tasks",
          "Idle",
          "Shared cache lines written per task",
          "Tasks moved",
          "Speed-up in steps");
      double exactTasks =
          measurements.once("tasks on " + graph, () -> List.of(exactTasks(graph))).get(0);
      for (int workers : List.of(16, 64, 256)) {
        for (LockStep.Subject subject : LockStep.Subject.values()) {
          row(graph, workers, subject, exactTasks);
        }
      }
    }
  }

  private void row(String graph, int workers, LockStep.Subject subject, double exactTasks)
      throws InterruptedException {
    List<Double> counts =
        measurements.once(
            subject + " on " + workers + " workers and " + graph,
            () -> {
              LockStep.Outcome outcome =
                  LockStep.simulate(subject, workers, graph(graph), Networks.source(graph));
              return List.of(
                  (double) outcome.distances().deleteMins(),
                  outcome.idleShare(),
                  outcome.linesPerTask(),
                  outcome.movedShare(),
                  (double) outcome.steps());
            });
    page.row(
        workers,
        Names.of(subject.name()),
        Format.excess(counts.get(0), exactTasks),
        Format.percent(counts.get(1)),
        String.format(Locale.ROOT, "%.2f", counts.get(2)),
        Format.percent(counts.get(3)),
        Format.number(exactTasks / counts.get(4)) + "×");
  }

  private double exactTasks(String graph) {
    return (double) SequentialDijkstra.solve(graph(graph), Networks.source(graph)).deleteMins();
  }

  private Graph graph(String name) {
    return graphs.computeIfAbsent(name, Networks::named);
  }
}
