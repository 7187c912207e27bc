package io.concurrentpq.benchmarks.report.pages;

import static io.concurrentpq.benchmarks.report.pages.Cells.COMPARATOR;
import static io.concurrentpq.benchmarks.report.pages.Cells.KEYED;
import static io.concurrentpq.benchmarks.report.pages.Cells.MILLION;
import static io.concurrentpq.benchmarks.report.pages.Cells.THOUSAND;
import static io.concurrentpq.benchmarks.report.pages.Cells.jobs;

import io.concurrentpq.benchmarks.KeyPattern;
import io.concurrentpq.benchmarks.report.measure.Cell;
import io.concurrentpq.benchmarks.report.measure.Figure;
import io.concurrentpq.benchmarks.report.measure.Measurements;
import io.concurrentpq.bgpq.Kernel;
import java.io.IOException;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** The job workload on large and small queues. */
final class JobTables {
  private static final List<Integer> THREADS = List.of(1, 2, 8);

  private final Measurements measurements;
  private final Page page;
  private final Comparisons rows;

  JobTables(Measurements measurements, Page page) {
    this.measurements = measurements;
    this.page = page;
    this.rows = new Comparisons(measurements, page);
  }

  void write() throws IOException {
    largeQueues();
    chart();
    smallQueues();
    batchedHeap();
  }

  private void largeQueues() {
    rows.table(
        "Large queues",
        "The time for one job. A thread takes the first job, reads and writes it, and puts it back with a larger key, so the size stays the same. Keys are uniform unless a row says otherwise.");
    for (String queue : List.of(KEYED, COMPARATOR)) {
      for (int threads : THREADS) {
        headline("1 million entries", jobs(queue, MILLION, threads));
      }
    }
    row("1 million entries", jobs("blocking-keyed-fifo", MILLION, 1));
    row("10 million entries", jobs(KEYED, 10 * MILLION, 1));
    for (KeyPattern keys : List.of(KeyPattern.SKEWED, KeyPattern.FEW_DISTINCT)) {
      row(
          "1 million entries, " + Names.of(keys) + " keys",
          jobs(KEYED, MILLION, 1).with("keys", keys));
    }
  }

  private void chart() throws IOException {
    Map<String, List<Figure>> series = new LinkedHashMap<>();
    for (String queue : List.of(KEYED, COMPARATOR, "pbq")) {
      series.put(
          Names.of(queue),
          THREADS.stream()
              .map(
                  threads ->
                      measurements
                          .run(jobs(queue, MILLION, threads))
                          .each(fork -> 1000 / fork.nanos()))
              .toList());
    }
    page.chart(
        "jobs.png",
        Plot.withSpread(
            "Job workload, 1 million entries, " + measurements.cores() + " cores; a dot is one JVM",
            "threads",
            "million jobs a second",
            THREADS,
            series));
  }

  private void smallQueues() {
    rows.table(
        "Small queues",
        "The same workload on small queues. In the rows that mention work, a thread computes for that long between taking a job and putting it back. A cold start is the time for the first million jobs of a new JVM.");
    headline("1,000 entries", jobs(KEYED, THOUSAND, 1));
    row("1,000 entries", jobs(COMPARATOR, THOUSAND, 1));
    row("10 entries", jobs(KEYED, 10, 1));
    row("1,000 entries, 1 µs of work", working(KEYED, 2, 1000));
    row("1,000 entries, 1 µs of work", working(COMPARATOR, 2, 1000));
    row("1,000 entries, 1 µs of work", working(KEYED, 8, 1000));
    row("1,000 entries, 5 µs of work", working(KEYED, 2, 5000));
    headline("1,000 entries, cold start", cold(KEYED));
  }

  private void batchedHeap() {
    rows.table(
        "The batched heap",
        "The same workload. Only the rows that mention vectors run with `--add-modules=jdk.incubator.vector`. On this processor, the heap then switches to its "
            + Names.of(Kernel.preferred())
            + " kernel once it is large or has been used heavily, which does not happen in a cold start.");
    row("1 million entries", jobs("bgpq", MILLION, 1));
    row("1 million entries, batches of 256", jobs("bgpq", MILLION, 1).as("Jobs.batch"));
    headline("1,000 entries", jobs("bgpq", THOUSAND, 1));
    headline("1,000 entries, cold start", cold("bgpq"));
  }

  private void row(String label, Cell ours) {
    rows.beside("pbq", Comparisons.onThreads(label, ours), ours);
  }

  private void headline(String label, Cell ours) {
    rows.headline("pbq", Comparisons.onThreads(label, ours), ours);
  }

  private static Cell working(String queue, int threads, int nanos) {
    return jobs(queue, THOUSAND, threads).with("workNanos", nanos);
  }

  private static Cell cold(String queue) {
    return Cell.of("ColdStart.firstMillion", 1).with("size", THOUSAND).on(queue);
  }
}
