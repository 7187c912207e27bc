package io.concurrentpq.benchmarks.report.pages;

import io.concurrentpq.benchmarks.report.measure.Cell;
import io.concurrentpq.benchmarks.report.measure.Fork;
import io.concurrentpq.benchmarks.report.measure.Measurements;
import io.concurrentpq.benchmarks.report.measure.Score;
import io.concurrentpq.benchmarks.searches.DeltaStepping;
import io.concurrentpq.benchmarks.searches.Networks;
import io.concurrentpq.examples.queues.OneThread;
import io.concurrentpq.examples.queues.QueueKind;
import java.io.IOException;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** The solvers on the stealing loops and on each queue, beside the best single thread. */
final class SearchTables {
  private static final Cell ROADS = paths(Networks.roads());

  /** The batched heap's other way to insert changes nothing that a search shows. */
  private static final List<String> QUEUES =
      Stream.of(QueueKind.values())
          .filter(kind -> kind != QueueKind.JDK && kind != QueueKind.BGPQ_BOTTOM_UP)
          .map(QueueKind::toString)
          .toList();

  private final Measurements measurements;
  private final Page page;
  private final Comparisons rows;

  SearchTables(Measurements measurements, Page page) {
    this.measurements = measurements;
    this.page = page;
    this.rows = new Comparisons(measurements, page);
  }

  void stealingLoops() {
    page.section(
        "The stealing loop compared with one thread",
        "The time for a whole search, including the time to start its workers. The peer is one thread that searches in exact order on a 4-ary heap of primitives, with no lock or atomic instruction in its loop. Extra tasks shows how many more tasks the workers run than that thread does.");
    page.table(
        "Search", "Workers", "One thread", "Stealing loop", "Speed-up", "Extra tasks", "Forks");
    measurements.markHeadline(oneThread(ROADS));
    measurements.markHeadline(stealing(ROADS, 2));
    for (int workers :
        Stream.of(1, 2, measurements.cores(), 4 * measurements.cores())
            .distinct()
            .sorted()
            .toList()) {
      row(Networks.title(Networks.roads()), ROADS, workers);
    }
    if (!measurements.quick()) {
      otherSearches();
    }

    rows.table(
        "Compared with JGraphT",
        "Shortest paths on 2 workers. JGraphT reads the same arrays, on a pool that is already running. Its bucket width is tuned, because its default width causes many times as much work on road networks.");
    Cell jgrapht =
        Cell.of("DeltaStepping.solve", 1)
            .with("graph", Networks.roads())
            .with("delta", DeltaStepping.bestDelta(Networks.roads()))
            .with("workers", 2);
    rows.row(
        Networks.title(Networks.roads()),
        stealing(ROADS, 2),
        jgrapht,
        Names.of("jgrapht"),
        Score::nanos);
  }

  private void otherSearches() {
    int cores = measurements.cores();
    for (String graph : List.of("streets", "skewed")) {
      row(Networks.title(graph), paths(graph), cores);
    }
    row(
        "A*, 2,000 by 2,000 cells, 20% obstacles",
        Cell.of("GridSearch.solve", 1).with("obstaclePercent", 20), cores);
    Cell knapsack = Cell.of("KnapsackSearch.solve", 1);
    for (int workers : List.of(1, cores)) {
      row(
          "Knapsack, 2,000 strongly correlated items",
          knapsack.with("items", 2000).with("range", 7000),
          workers);
    }
    row("An easy knapsack, 1,000 items", knapsack, cores);
  }

  private void row(String title, Cell search, int workers) {
    Score one = measurements.run(oneThread(search));
    Score loop = measurements.run(stealing(search, workers));
    page.row(
        title,
        workers,
        one.nanos(),
        loop.nanos(),
        Format.speedUp(loop.nanos(), one.nanos()),
        Format.excess(tasks(loop), tasks(one)),
        Comparisons.forks(one.nanos(), loop.nanos()));
  }

  void everyQueue() throws IOException {
    page.section(
        "Shortest paths on each queue",
        "%s, on %d workers that share the queue. The search frontier is narrow, so the queue stays small. A task is wasted if a shorter path to its vertex is found. A search on one thread also wastes some tasks."
            .formatted(Networks.title(Networks.roads()), measurements.cores()));
    page.table(
        "Queue", "Time", "Speed-up over one thread", "Over PriorityBlockingQueue", "Wasted tasks");
    Score one = measurements.run(oneThread(ROADS));
    Score pbq = measurements.run(ROADS.on("jdk").with("workers", measurements.cores()));
    Map<String, Double> waste = new LinkedHashMap<>();
    for (String queue : QUEUES) {
      Score score = measurements.run(ROADS.on(queue).with("workers", measurements.cores()));
      page.row(
          Names.of(queue),
          score.nanos(),
          Format.speedUp(score.nanos(), one.nanos()),
          Format.speedUp(score.nanos(), pbq.nanos()),
          Format.percent(wastedShare(score)));
      waste.put(Names.of(queue), 100 * wastedShare(score));
    }
    page.row(
        Names.of("jdk"),
        pbq.nanos(),
        Format.ratio(pbq.nanos(), one.nanos()),
        "",
        Format.percent(wastedShare(pbq)));
    page.row(Names.of(OneThread.NAME), one.nanos(), "", "", Format.percent(wastedShare(one)));
    waste.put(Names.of(OneThread.NAME), 100 * wastedShare(one));
    page.chart(
        "wasted-work.png",
        Plot.bars(
            "Wasted work in shortest paths, " + measurements.cores() + " workers",
            "",
            "% of tasks",
            List.copyOf(waste.keySet()),
            Map.of("Shortest paths", List.copyOf(waste.values()))));
    if (!measurements.quick()) {
      changeKey();
    }
  }

  private void changeKey() {
    page.section(
        "Duplicates or changeKey",
        "Shortest paths on a `PartitionHeap` and 2 workers, in a graph of 8,000 vertices in which 5% of the pairs are joined by an arc.");
    page.table("On finding a shorter path", "Time", "Wasted tasks");
    Cell dense = paths("5%").on("partition").with("workers", 2);
    for (boolean changeKey : List.of(false, true)) {
      Score score = measurements.run(dense.with("changeKey", changeKey));
      page.row(
          changeKey ? "Call `changeKey`" : "Insert the vertex again",
          score.nanos(),
          Format.percent(wastedShare(score)));
    }
  }

  private static double tasks(Score score) {
    return score.each(fork -> allTasks(fork) / fork.counter("runs").sum()).median();
  }

  private static double wastedShare(Score score) {
    return score.each(fork -> fork.counter("wasted").sum() / allTasks(fork)).median();
  }

  private static double allTasks(Fork fork) {
    return fork.counter("good").sum() + fork.counter("wasted").sum();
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
}
