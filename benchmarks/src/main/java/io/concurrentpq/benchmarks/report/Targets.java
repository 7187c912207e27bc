package io.concurrentpq.benchmarks.report;

import static io.concurrentpq.benchmarks.report.Cell.COMPARATOR;
import static io.concurrentpq.benchmarks.report.Cell.KEYED;
import static io.concurrentpq.benchmarks.report.Cell.MILLION;
import static io.concurrentpq.benchmarks.report.Cell.TEN_MILLION;
import static io.concurrentpq.benchmarks.report.Cell.THOUSAND;
import static io.concurrentpq.benchmarks.report.Cell.THREADS;
import static io.concurrentpq.benchmarks.report.Cell.jobs;

import io.concurrentpq.benchmarks.KeyPattern;
import java.io.IOException;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** The job workload. */
final class Targets {
  private final Lab lab;
  private final Page page;
  private final Comparisons rows;

  Targets(Lab lab, Page page) {
    this.lab = lab;
    this.page = page;
    this.rows = new Comparisons(lab, page);
  }

  void write() throws IOException {
    chart();
    largeQueues();
    smallQueues();
    batchedHeap();
  }

  private void chart() throws IOException {
    Map<String, List<double[]>> series = new LinkedHashMap<>();
    for (String queue : List.of(KEYED, COMPARATOR, "pbq")) {
      series.put(
          Names.of(queue),
          THREADS.stream()
              .map(
                  threads ->
                      lab.run(jobs(queue, MILLION, threads))
                          .forkNanos()
                          .map(nanos -> 1000 / nanos)
                          .toArray())
              .toList());
    }
    page.chart(
        "jobs.png",
        Plot.withSpread(
            "Job workload, 1 million entries, " + lab.cores + " cores; a dot is one JVM",
            "threads",
            "million jobs a second",
            THREADS,
            series));
  }

  private void largeQueues() {
    rows.table("The job workload on large queues");
    for (String queue : List.of(KEYED, "partition")) {
      for (int threads : THREADS) {
        rows.overPbq("1 million", jobs(queue, MILLION, threads));
      }
      rows.overPbq("10 million", jobs(queue, TEN_MILLION, 1));
    }
    rows.overPbq("1 million", jobs("blocking-keyed-fifo", MILLION, 1));
    withKeys(KeyPattern.SKEWED);
    withKeys(KeyPattern.BURSTS);
    withKeys(KeyPattern.FEW_DISTINCT);
    for (int threads : THREADS) {
      rows.overPbq("1 million", jobs(COMPARATOR, MILLION, threads));
    }
    rows.overPbq("1 million", jobs("multiqueue", MILLION, 8));
    rows.over("partition", "1 million", jobs("multiqueue", MILLION, 2));
  }

  private void withKeys(KeyPattern keys) {
    rows.overPbq("1 million, " + Names.of(keys), jobs(KEYED, MILLION, 1).with("keys", keys));
  }

  private void smallQueues() {
    rows.table("The job workload on small queues");
    for (String queue : List.of(KEYED, "partition")) {
      rows.overPbq("1,000", jobs(queue, THOUSAND, 1));
      rows.overPbq("10", jobs(queue, 10, 1));
    }
    rows.overPbq("1,000", jobs(COMPARATOR, THOUSAND, 1));
    rows.overPbq("1,000, first million in a cold JVM", cold(KEYED));
    for (String queue : List.of(KEYED, COMPARATOR)) {
      for (int threads : List.of(2, 8)) {
        rows.overPbq("1,000, 1 µs of work", jobs(queue, THOUSAND, threads).with("workNanos", 1000));
      }
    }
    rows.overPbq("1,000, 5 µs of work", jobs(KEYED, THOUSAND, 2).with("workNanos", 5000));
  }

  private void batchedHeap() {
    rows.table("The job workload on the batched heap");
    rows.overPbq("1 million", jobs("bgpq", MILLION, 1));
    rows.overPbq("1 million", jobs("bgpq", MILLION, 8));
    rows.overPbq("1 million, batches of 256", jobs("bgpq", MILLION, 1).as("Jobs.batch"));
    rows.overPbq("1,000", jobs("bgpq", THOUSAND, 1));
    rows.overPbq("1,000, first million in a cold JVM", cold("bgpq"));
  }

  private static Cell cold(String queue) {
    return Cell.of("ColdStart.firstMillion", 1).with("size", THOUSAND).on(queue);
  }
}
