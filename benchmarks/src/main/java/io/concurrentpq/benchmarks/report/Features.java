package io.concurrentpq.benchmarks.report;

import static io.concurrentpq.benchmarks.report.Cell.COMPARATOR;
import static io.concurrentpq.benchmarks.report.Cell.KEYED;

import io.concurrentpq.benchmarks.KeyPattern;
import java.util.List;

/** The queues beside the job workload: their options, and bad keys. */
final class Features {
  private final Comparisons rows;

  Features(Lab lab, Page page) {
    this.rows = new Comparisons(lab, page);
  }

  void write() {
    options();
    badKeys();
  }

  private void badKeys() {
    rows.table("Filling and draining a million awkward keys, against uniform ones");
    Cell uniform = Cell.of("FillDrain.cycle", 1).on("partition");
    for (KeyPattern keys :
        List.of(
            KeyPattern.ASCENDING,
            KeyPattern.DESCENDING,
            KeyPattern.ORGAN_PIPE,
            KeyPattern.ALL_EQUAL,
            KeyPattern.TWO_VALUED,
            KeyPattern.GEOMETRIC,
            KeyPattern.EXTREME)) {
      rows.compare(Names.of(keys), uniform.with("keys", keys), uniform);
    }
  }

  private void options() {
    rows.table("Eviction and ids");
    for (int threads = 1; threads <= 2; threads++) {
      for (String queue : List.of(KEYED, COMPARATOR)) {
        Cell best = Cell.of("BestOfStream.offer", threads).on(queue);
        rows.over("guava-locked", "The best 100,000", best);
        Cell reoffer = Cell.of("Reoffer.offer", threads).on(queue);
        rows.over("treeset-locked", "A million ids", reoffer);
      }
    }
  }
}
