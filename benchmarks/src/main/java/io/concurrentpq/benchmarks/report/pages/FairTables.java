package io.concurrentpq.benchmarks.report.pages;

import static io.concurrentpq.benchmarks.report.pages.Cells.MILLION;

import io.concurrentpq.benchmarks.fair.Observations;
import io.concurrentpq.benchmarks.report.measure.Cell;
import io.concurrentpq.benchmarks.report.measure.Figure;
import io.concurrentpq.benchmarks.report.measure.Measurements;
import io.concurrentpq.benchmarks.report.measure.Score;
import java.util.List;
import java.util.stream.Collectors;

/** The fair executor beside its peers. */
final class FairTables {

  private final Measurements measurements;
  private final Page page;
  private final Comparisons rows;

  FairTables(Measurements measurements, Page page) {
    this.measurements = measurements;
    this.page = page;
    this.rows = new Comparisons(measurements, page);
  }

  void write() throws InterruptedException {
    orderPerKey();
    lightKey();
    shares();
    costOfKeys();
  }

  private void orderPerKey() {
    rows.table(
        "Order per key",
        "The time for a task of 1 µs, on 2 workers. One thread submits tasks for random keys, and waits for their futures. The peers keep each key's tasks in order too, but do not divide the time fairly between the keys.");
    for (int keys : measurements.quick() ? List.of(10) : List.of(10, 100_000)) {
      Cell burst = Cell.of("OrderPerKey.burst", 1).with("keys", keys).with("workers", 2);
      for (String peer : List.of("threadly", "guava")) {
        rows.row(
            Format.number(keys) + " keys",
            burst.with("pool", "fair"),
            burst.with("pool", peer),
            Names.of(peer),
            Score::nanos);
      }
    }
  }

  private void lightKey() {
    page.section(
        "One task behind another key's backlog",
        "How long one key's task waits for the only worker, when another key has 100,000 tasks of 1 µs queued.");
    page.table("Pool", "Wait", "Tasks that ran first");
    for (String pool : List.of("fair", "fifo")) {
      Score score = measurements.run(Cell.of("LightKey.behindAFlood", 1).with("pool", pool));
      page.row(Names.of(pool), score.counter("nanos"), score.counter("tasks").median());
    }
  }

  private void shares() throws InterruptedException {
    page.section(
        "Shares",
        "Three keys with shares of 1, 1 and 2 keep two workers busy for a second. This is measured once. They should get 25, 25 and 50% of the time, however long their tasks are.");
    page.table("Task lengths in µs", "% of the time that each key got");
    for (List<Integer> micros : List.of(List.of(2_500, 100, 100), List.of(100, 100, 2_500))) {
      page.row(
          join(micros),
          join(measurements.once("shares at " + micros, () -> Observations.timeShares(micros))));
    }
  }

  private void costOfKeys() throws InterruptedException {
    Figure task = measurements.run(Cell.of("ManyKeys.task", 1).with("keys", MILLION)).nanos();
    List<Double> bytes =
        measurements.once(
            "memory of a key",
            () -> List.of(Observations.bytesPerKey(false), Observations.bytesPerKey(true)));
    page.section(
        "Many keys",
        "The time and memory that keys need while each has one task queued. Memory includes the task's future, and is measured once.");
    page.table("Case", "Cost");
    page.row("Submit and run an empty task among a million keys, on one thread", task);
    page.row("A key", Format.number(bytes.get(0)) + " bytes");
    page.row(
        "A key, with `queueCapacity` and `maximumWait`", Format.number(bytes.get(1)) + " bytes");
  }

  private static String join(List<? extends Number> values) {
    return values.stream()
        .map(value -> Format.number(value.doubleValue()))
        .collect(Collectors.joining(" / "));
  }
}
