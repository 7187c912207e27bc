package io.concurrentpq.benchmarks.report.pages;

import io.concurrentpq.benchmarks.KeyPattern;
import io.concurrentpq.benchmarks.report.measure.Cell;

/** Cells and parameters that several tables share. */
final class Cells {
  static final int THOUSAND = 1_000;
  static final int MILLION = 1_000_000;
  static final String KEYED = "blocking-keyed";
  static final String COMPARATOR = "blocking-comparator";

  private Cells() {}

  static Cell jobs(String queue, int size, int threads) {
    return Cell.of("Jobs.single", threads)
        .with("size", size)
        .with("keys", KeyPattern.UNIFORM)
        .on(queue);
  }

  static Cell hold(String queue, int size, int threads) {
    return jobs(queue, size, threads).as("Hold.single");
  }
}
