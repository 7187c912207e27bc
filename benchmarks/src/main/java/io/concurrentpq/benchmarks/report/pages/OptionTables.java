package io.concurrentpq.benchmarks.report.pages;

import static io.concurrentpq.benchmarks.report.pages.Cells.KEYED;

import io.concurrentpq.benchmarks.KeyPattern;
import io.concurrentpq.benchmarks.report.measure.Cell;
import io.concurrentpq.benchmarks.report.measure.Figure;
import io.concurrentpq.benchmarks.report.measure.Measurements;
import java.util.List;

/** The blocking queue's options, and awkward keys. */
final class OptionTables {

  private final Measurements measurements;
  private final Page page;
  private final Comparisons rows;

  OptionTables(Measurements measurements, Page page) {
    this.measurements = measurements;
    this.page = page;
    this.rows = new Comparisons(measurements, page);
  }

  void write() {
    options();
    awkwardKeys();
  }

  private void options() {
    rows.table(
        "Eviction and ids",
        "The time for one offer, on one thread. With `evicting`, half of the offers are accepted. With `distinctBy`, each offer has an id that is already queued, and about half of them replace the queued element.");
    rows.beside(
        "guava-locked", "Keep the best 100,000", Cell.of("BestOfStream.offer", 1).on(KEYED));
    rows.beside("treeset-locked", "A million ids", Cell.of("Reoffer.offer", 1).on(KEYED));
  }

  private void awkwardKeys() {
    page.section(
        "Unusual key distributions",
        "The time to fill a `PartitionHeap` with a million entries and drain it, on one thread. With geometric keys, every order of magnitude is equally likely.");
    page.table("Keys", "Time", "Speed relative to uniform keys");
    Cell fillDrain = Cell.of("FillDrain.cycle", 1).on("partition");
    Figure uniform = measurements.run(fillDrain).nanos();
    page.row("uniform", uniform, "");
    for (KeyPattern keys :
        List.of(KeyPattern.DESCENDING, KeyPattern.ALL_EQUAL, KeyPattern.GEOMETRIC)) {
      Figure nanos = measurements.run(fillDrain.with("keys", keys)).nanos();
      page.row(Names.of(keys), nanos, Format.ratio(nanos, uniform));
    }
  }
}
