package io.concurrentpq.benchmarks.report;

import io.concurrentpq.benchmarks.searches.DeltaStepping;
import io.concurrentpq.benchmarks.searches.LockStep;
import io.concurrentpq.benchmarks.searches.Networks;
import io.concurrentpq.examples.graph.Graph;
import io.concurrentpq.examples.graph.SequentialDijkstra;
import io.concurrentpq.examples.queues.OneThread;
import java.nio.file.Files;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.BiFunction;
import java.util.stream.Stream;

/** The stealing loops beside the best single thread, and a simulation of many workers. */
final class Searches {
  private static final List<Integer> SIMULATED_WORKERS = List.of(16, 64, 256);

  private final Lab lab;
  private final Page page;

  /** New York, if its file is at hand. */
  private final String roads = Files.exists(Networks.NEW_YORK_FILE) ? "new-york" : "road";

  Searches(Lab lab, Page page) {
    this.lab = lab;
    this.page = page;
  }

  static Cell deltaStepping(String graph, int workers) {
    return Cell.of("DeltaStepping.solve", 1)
        .with("graph", graph)
        .with("delta", DeltaStepping.bestDelta(graph))
        .with("workers", workers);
  }

  void write() throws InterruptedException {
    List<String> graphs = lab.quick ? List.of(roads) : List.of(roads, "streets", "skewed");
    Map<String, Cell> searches = new LinkedHashMap<>();
    graphs.forEach(graph -> searches.put(Networks.title(graph), paths(graph)));
    if (!lab.quick) {
      searches.put(
          "A*, 2,000 by 2,000 cells, 20% obstacles",
          Cell.of("GridSearch.solve", 1).with("obstaclePercent", 20));
      searches.put(
          "Knapsack, 2,000 strongly correlated items",
          Cell.of("KnapsackSearch.solve", 1).with("items", 2000).with("range", 7000));
    }
    page.paragraph(
        "\"One thread\" runs in exact order on a 4-ary heap of primitives, with no lock or atomic instruction in its loop. The workers are a stealing loop's, and their time includes starting their threads.");
    byWorkers("Time", searches, (search, cell) -> lab.run(cell));
    byWorkers(
        "Speed-up over one thread",
        searches,
        (search, cell) -> times(lab.run(cell), lab.run(oneThread(search))));
    byWorkers("Tasks", searches, this::tasks);
    besideJGraphT(graphs);
    simulate();
  }

  /** A table with a row for each search. {@code figure} gets the search and one of its cells. */
  private void byWorkers(
      String title, Map<String, Cell> searches, BiFunction<Cell, Cell, Object> figure) {
    List<Integer> counts = Stream.of(1, 2, lab.cores, 4 * lab.cores).distinct().sorted().toList();
    List<Object> columns = new ArrayList<>(List.of("Search", "One thread"));
    counts.forEach(count -> columns.add(count + (count == 1 ? " worker" : " workers")));
    page.table(title, columns.toArray());
    searches.forEach(
        (name, search) -> {
          List<Object> row =
              new ArrayList<>(List.of(name, figure.apply(search, oneThread(search))));
          counts.forEach(count -> row.add(figure.apply(search, stealing(search, count))));
          page.row(row.toArray());
        });
  }

  private String tasks(Cell search, Cell cell) {
    Cell baseline = oneThread(search);
    return cell.equals(baseline)
        ? Page.number(tasksPerRun(cell))
        : extra(tasksPerRun(cell) / tasksPerRun(baseline));
  }

  private double tasksPerRun(Cell cell) {
    Score score = lab.run(cell);
    return (score.secondary("good") + score.secondary("wasted")) / score.secondary("runs");
  }

  private void besideJGraphT(List<String> graphs) {
    page.table(
        Names.of("jgrapht") + ", 2 workers",
        "Graph",
        "Bucket width",
        "Time",
        "The stealing loop is faster by");
    for (String graph : graphs) {
      Score peer = lab.runOnce(deltaStepping(graph, 2));
      page.row(
          Networks.title(graph),
          DeltaStepping.bestDelta(graph),
          peer,
          times(lab.run(stealing(paths(graph), 2)), peer));
    }
    page.paragraph(
        "JGraphT gets one fork. It reads the same arrays as the other searches, on a pool that is already running. Its widths are tuned: on roads, the one it picks by itself does many times the work.");
  }

  private void simulate() throws InterruptedException {
    page.paragraph("## More workers than this machine has cores");
    page.paragraph(
        "**These tables are a simulation, not a measurement.** One thread plays every worker on the library's own structures. In each step all workers take an entry, and then all run it. Tasks are equally long, and locks, steals and cache misses take no time, so fewer steps do not promise less time. Tasks and steps are set against one thread's.");
    page.paragraph(
        "The shared cache lines are estimates. A stealing loop is charged one for each batch, six more for a steal, and one for every four stolen entries. A `MultiQueue` is charged four when a call changes a sub-queue that another worker changed last, and nothing for the smallest keys that it publishes for others to read. Neither is charged for the search's own data, which follows the tasks that move to another worker.");
    for (String graph : List.of(roads, "small-skewed")) {
      simulate(Networks.title(graph), Networks.named(graph), Networks.source(graph));
    }
  }

  private void simulate(String title, Graph graph, int source) throws InterruptedException {
    double exactTasks = (double) SequentialDijkstra.solve(graph, source).deleteMins();
    page.table(
        "Simulated: " + title,
        "Workers",
        "Structure",
        "Extra tasks",
        "Idle",
        "Shared lines written a task",
        "Tasks moved",
        "Fewer steps by");
    for (int workers : SIMULATED_WORKERS) {
      for (LockStep.Subject subject : LockStep.Subject.values()) {
        LockStep.Outcome outcome = LockStep.simulate(subject, workers, graph, source);
        page.row(
            workers,
            Names.of(subject.name()),
            extra((double) outcome.distances().deleteMins() / exactTasks),
            percent(outcome.idleShare()),
            String.format(Locale.ROOT, "%.2f", outcome.linesPerTask()),
            percent(outcome.movedShare()),
            Page.number(exactTasks / (double) outcome.steps()) + "×");
      }
    }
  }

  private static String times(Score score, Score peer) {
    return Page.number(peer.nanos() / score.nanos()) + "×";
  }

  private static Cell paths(String graph) {
    return Cell.of("ShortestPaths.solve", 1).with("graph", graph);
  }

  private static Cell oneThread(Cell search) {
    return search.on(OneThread.NAME);
  }

  private static Cell stealing(Cell search, int workers) {
    return search.on("stealing").with("workers", workers);
  }

  private static String extra(double ratio) {
    return String.format(Locale.ROOT, "%+.1f%%", Math.round(1000 * (ratio - 1)) / 10.0);
  }

  private static String percent(double share) {
    return String.format(Locale.ROOT, "%.1f%%", 100 * share);
  }
}
