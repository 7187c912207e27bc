package io.concurrentpq.benchmarks.report;

import static io.concurrentpq.benchmarks.report.Cell.MILLION;
import static io.concurrentpq.benchmarks.report.Cell.TEN_MILLION;
import static io.concurrentpq.benchmarks.report.Cell.THOUSAND;
import static io.concurrentpq.benchmarks.report.Cell.hold;

import io.concurrentpq.benchmarks.KeyPattern;
import java.io.IOException;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.BiFunction;

/** Throughput by size, thread count, key pattern and queue. */
final class Matrix {
  private static final List<Integer> SIZES = List.of(THOUSAND, MILLION, TEN_MILLION);

  static final List<String> QUEUES =
      List.of(
          "bgpq",
          "bgpq-bottom-up",
          "champ",
          "hunt",
          "linden-jonsson",
          "lotan-shavit",
          "spraylist",
          "multiqueue",
          "snug",
          "pbq",
          "pbq-sharded",
          "skiplist-set",
          "fastutil-locked",
          "jheaps-locked");

  private final Lab lab;
  private final Page page;

  Matrix(Lab lab, Page page) {
    this.lab = lab;
    this.page = page;
  }

  static String name(KeyPattern keys) {
    return keys.name().toLowerCase(Locale.ROOT).replace('_', ' ');
  }

  void write() throws IOException {
    page.chart(
        "throughput-by-size.png",
        bars("Hold, 1 thread", "entries", SIZES, (queue, size) -> hold(queue, size, 1)));
    page.chart(
        "throughput-by-threads.png",
        bars(
            "Hold, 1 million entries, " + lab.cores + " cores",
            "threads",
            lab.threadCounts(),
            (queue, threads) -> hold(queue, MILLION, threads)));
    everyQueue();
    if (!lab.quick) {
      everyCell();
    }
  }

  private Plot bars(
      String title, String axis, List<Integer> steps, BiFunction<String, Integer, Cell> cell) {
    Map<String, List<Double>> series = new LinkedHashMap<>();
    for (String queue : List.of("bgpq", "pbq", "multiqueue")) {
      String label =
          Map.of("bgpq", "BatchedHeap", "pbq", "PriorityBlockingQueue")
              .getOrDefault(queue, "MultiQueue (relaxed)");
      series.put(
          label,
          steps.stream().map(step -> 1000 / lab.run(cell.apply(queue, step)).nanos()).toList());
    }
    return Plot.bars(
        title, axis, "million pairs a second", steps.stream().map(Page::number).toList(), series);
  }

  private void everyQueue() {
    page.table(
        "Every queue: hold",
        "Queue",
        "Entries",
        "Threads",
        "Time per pair",
        "Over PriorityBlockingQueue");
    for (int size : SIZES.subList(lab.quick ? 1 : 0, 2)) {
      for (int threads : lab.quick ? List.of(lab.cores) : lab.threadCounts()) {
        for (String queue : QUEUES) {
          Cell cell = hold(queue, size, threads);
          page.row(queue, Page.number(size), threads, lab.run(cell), overPbq(cell));
        }
      }
    }
  }

  private void everyCell() {
    page.table(
        "BatchedHeap in every cell",
        "Workload",
        "Keys",
        "Entries",
        "Threads",
        "Time",
        "Over PriorityBlockingQueue");
    for (int size : SIZES) {
      for (int threads : lab.threadCounts()) {
        for (KeyPattern keys : KeyPattern.values()) {
          row("hold", keys, size, hold("bgpq", size, threads).with("keys", keys));
          row("fill-drain", keys, size, Cell.of("FillDrain.cycle", threads).with("keys", keys));
        }
        if (size >= MILLION) {
          row("hold in batches", KeyPattern.UNIFORM, size, hold("bgpq", size, threads).batched());
        }
        if (threads % 2 == 0) {
          row(
              "producers and consumers",
              KeyPattern.UNIFORM,
              size,
              Cell.of("ProducersConsumers.pairs", threads));
        }
      }
    }
  }

  private void row(String workload, KeyPattern keys, int size, Cell shape) {
    Cell cell = shape.with("size", size).on("bgpq");
    page.row(workload, name(keys), Page.number(size), cell.threads(), lab.run(cell), overPbq(cell));
  }

  private String overPbq(Cell cell) {
    return Page.number(lab.run(cell.on("pbq")).nanos() / lab.run(cell).nanos()) + "×";
  }
}
