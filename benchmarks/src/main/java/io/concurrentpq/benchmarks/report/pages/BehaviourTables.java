package io.concurrentpq.benchmarks.report.pages;

import static io.concurrentpq.benchmarks.report.pages.Cells.COMPARATOR;
import static io.concurrentpq.benchmarks.report.pages.Cells.KEYED;
import static io.concurrentpq.benchmarks.report.pages.Cells.MILLION;
import static io.concurrentpq.benchmarks.report.pages.Cells.hold;
import static io.concurrentpq.benchmarks.report.pages.Cells.jobs;

import io.concurrentpq.ConcurrentPQ;
import io.concurrentpq.benchmarks.queues.Footprint;
import io.concurrentpq.benchmarks.queues.RankError;
import io.concurrentpq.benchmarks.report.measure.Cell;
import io.concurrentpq.benchmarks.report.measure.Figure;
import io.concurrentpq.benchmarks.report.measure.Fork;
import io.concurrentpq.benchmarks.report.measure.Measurements;
import io.concurrentpq.benchmarks.report.measure.Score;
import io.concurrentpq.examples.queues.QueueKind;
import io.concurrentpq.worklist.MultiQueue;
import java.io.IOException;
import java.math.BigDecimal;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** What throughput does not show: latency, pauses, memory and order. */
final class BehaviourTables {
  private static final int PAIRS = 400_000;
  private static final List<Double> PERCENTILES = List.of(50.0, 90.0, 99.0, 99.9, 99.99);
  private static final List<String> RELAXED =
      List.of("multiqueue-unsticky", "multiqueue", "spraylist", "snug");

  private final Measurements measurements;
  private final Page page;
  private final Comparisons rows;

  BehaviourTables(Measurements measurements, Page page) {
    this.measurements = measurements;
    this.page = page;
    this.rows = new Comparisons(measurements, page);
  }

  void write() throws IOException, InterruptedException {
    latency();
    pauses();
    rootLock();
    memory();
    simulatedRankError();
    realRankError();
  }

  private void latency() throws IOException {
    rows.table(
        "Latency",
        "How long single jobs take among a million entries, on 8 threads. The longest times include waiting for a core.");
    Cell sampled = jobs(KEYED, MILLION, 8).withSampling();
    for (double percentile : PERCENTILES) {
      rows.beside(
          "pbq",
          BigDecimal.valueOf(percentile).stripTrailingZeros().toPlainString() + "% take at most",
          sampled,
          score -> score.each(fork -> fork.percentileNanos(percentile)));
    }
    page.paragraph(
        "In its worst iteration, the slowest thread did %s of an equal share of the jobs on the keyed queue, and %s on `PriorityBlockingQueue`."
            .formatted(slowestShare(KEYED), slowestShare("pbq")));

    Map<String, List<double[]>> series = new LinkedHashMap<>();
    for (String queue : List.of(KEYED, "pbq")) {
      Score score = measurements.run(sampled.on(queue));
      series.put(Names.of(queue), PERCENTILES.stream().map(p -> latencyPoint(score, p)).toList());
    }
    page.chart(
        "latency.png",
        Plot.lines(
            "Latency percentiles, jobs, 8 threads",
            "one job in this many is slower",
            "microseconds",
            series));
  }

  private String slowestShare(String queue) {
    return Format.percent(measurements.run(jobs(queue, MILLION, 8)).each(Fork::slowestShare).min());
  }

  private static double[] latencyPoint(Score score, double percentile) {
    double nanos = score.each(fork -> fork.percentileNanos(percentile)).median();
    return new double[] {100 / (100 - percentile), nanos / 1000};
  }

  private void pauses() {
    int size = measurements.quick() ? MILLION : 10 * MILLION;
    page.section(
        "The longest call",
        "The slowest single call while a queue grows to "
            + Format.number(size)
            + " entries, has most of them cancelled, and drains. Calls that overlap a garbage collection are left out.");
    page.table("Queue", "Growing", "Cancelling", "Draining");
    for (String queue : List.of(KEYED, COMPARATOR, "bgpq")) {
      Score score = measurements.run(Cell.of("Pauses.lifeCycle", 1).with("size", size).on(queue));
      page.row(
          Names.of(queue),
          score.counter("growing"),
          score.counter("cancelling"),
          score.counter("draining"));
    }
  }

  private void rootLock() {
    double share =
        measurements
            .run(Cell.of("RootLockShare.hold", 1))
            .each(BehaviourTables::lockedShare)
            .median();
    page.section(
        "What more cores could give the batched heap",
        "At a million entries, its batch methods spend %s of their time under the root lock. So no number of cores could make them more than %s times as fast."
            .formatted(Format.percent(share), Format.number(1 / share)));
  }

  private static double lockedShare(Fork fork) {
    double locked = fork.counter("locked").sum();
    return locked / (locked + fork.counter("unlocked").sum());
  }

  private void memory() throws InterruptedException {
    page.section(
        "Memory",
        "The heap memory that a queue retains, not counting its values. It is measured once. The last four queues need an element object for each key, and those objects are counted.");
    page.table("Queue", "Bytes per entry at 1 million", "Bytes when new");
    for (String queue :
        List.of(
            "partition",
            "bgpq-long",
            "bgpq",
            "multiqueue",
            "hunt",
            "champ",
            "linden-jonsson",
            "lotan-shavit",
            KEYED,
            COMPARATOR,
            "pbq",
            "skiplist-set")) {
      List<Double> bytes =
          measurements.once(
              "memory of " + queue,
              () -> List.of(Footprint.perEntry(queue), Footprint.whenEmpty(queue)));
      page.row(Names.of(queue), bytes.get(0), bytes.get(1));
    }
  }

  private void simulatedRankError() throws InterruptedException {
    page.section(
        "Rank error with simulated workers",
        "The rank error is the number of smaller entries that a delete from a relaxed queue skips. One thread simulates all the workers and no call overlaps another, so this is each algorithm's best case.");
    page.table("Queue", "Workers", "Mean", "99th percentile", "Maximum");
    for (String queue : RELAXED) {
      for (int workers : List.of(2, 16, 256)) {
        List<Double> error =
            measurements.once(
                "simulated rank error of " + queue + " on " + workers,
                () -> values(RankError.simulate(create(queue, workers), workers, PAIRS)));
        page.row(Names.of(queue), workers, error.get(0), error.get(1), error.get(2));
      }
    }
  }

  private void realRankError() throws IOException, InterruptedException {
    int threads = measurements.cores();
    page.section(
        "Rank error on " + threads + " real threads",
        "Real threads run at different speeds, and the entries in a stalled thread's sub-queue are not deleted on time, so the error can be far larger. It is measured once. `PartitionHeap` is exact, and its row shows the error of the measurement itself.");
    page.table(
        "Queue",
        "Mean",
        "99th percentile",
        "Maximum",
        "Time to delete and insert, 1 million entries");
    Map<String, List<double[]>> points = new LinkedHashMap<>();
    for (String queue : Stream.concat(RELAXED.stream(), Stream.of("partition")).toList()) {
      List<Double> error =
          measurements.once(
              "rank error of " + queue,
              () -> values(RankError.measure(create(queue, threads), threads, PAIRS)));
      Figure nanos = measurements.run(hold(queue, MILLION, threads)).nanos();
      page.row(Names.of(queue), error.get(0), error.get(1), error.get(2), nanos);
      points.put(Names.of(queue), List.of(new double[] {1 + error.get(0), 1000 / nanos.median()}));
    }
    page.chart(
        "rank-error.png",
        Plot.lines(
            "Rank error against throughput, " + threads + " threads",
            "mean rank of a deleted entry (1 is exact)",
            "million pairs a second",
            points));
  }

  private static ConcurrentPQ<Object> create(String queue, int workers) {
    return queue.equals("multiqueue-unsticky")
        ? MultiQueue.builder().threads(workers).stickiness(1).build()
        : QueueKind.named(queue).create(workers);
  }

  private static List<Double> values(RankError error) {
    return List.of(error.mean(), (double) error.percentile99(), (double) error.max());
  }
}
