package io.concurrentpq.benchmarks.report;

import static io.concurrentpq.benchmarks.report.Cell.MILLION;
import static io.concurrentpq.benchmarks.report.Cell.THOUSAND;
import static io.concurrentpq.benchmarks.report.Cell.jobs;

import io.concurrentpq.ConcurrentPQ;
import io.concurrentpq.benchmarks.queues.Footprint;
import io.concurrentpq.benchmarks.queues.RankError;
import io.concurrentpq.examples.queues.QueueKind;
import io.concurrentpq.worklist.MultiQueue;
import java.io.IOException;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** What throughput does not show: latency, fairness, allocation, memory and order. */
final class Behaviour {
  private static final int PAIRS = 400_000;
  private static final List<Double> PERCENTILES = List.of(50.0, 90.0, 99.0, 99.9, 99.99);

  private final Lab lab;
  private final Page page;

  Behaviour(Lab lab, Page page) {
    this.lab = lab;
    this.page = page;
  }

  void write() throws IOException, InterruptedException {
    latency();
    pauses();
    rootLock();
    memory();
    rankError();
  }

  private void latency() throws IOException {
    page.table(
        "Time for a job on 8 threads, in ns",
        "Queue",
        "Entries",
        "50%",
        "90%",
        "99%",
        "99.9%",
        "99.99%",
        "Slowest thread's share of an even part");
    Map<String, List<double[]>> series = new LinkedHashMap<>();
    for (int size : new int[] {THOUSAND, MILLION}) {
      for (String queue : List.of("blocking-keyed", "pbq")) {
        Score sampled = lab.sampleLatency(jobs(queue, size, 8));
        List<Object> row = new ArrayList<>(List.of(Names.of(queue), Page.number(size)));
        PERCENTILES.forEach(percentile -> row.add(sampled.percentileNanos(percentile)));
        row.add(lab.run(jobs(queue, size, 8)).slowestShare());
        page.row(row.toArray());
        series.put(
            Names.of(queue) + ", " + Page.number(size),
            PERCENTILES.stream()
                .map(p -> new double[] {100 / (100 - p), sampled.percentileNanos(p) / 1000})
                .toList());
      }
    }
    page.chart(
        "latency.png",
        Plot.lines(
            "Latency percentiles, jobs, 8 threads",
            "one job in this many is slower",
            "microseconds",
            series));
  }

  private void pauses() {
    int size = lab.quick ? MILLION : 10 * MILLION;
    page.table(
        "The longest call at " + Page.number(size) + " entries, the collector aside",
        "Queue",
        "Growing",
        "Cancelling",
        "Draining");
    for (String queue :
        List.of("partition", "blocking-keyed", "blocking-comparator", "bgpq", "champ", "hunt")) {
      Score score = lab.run(Cell.of("Pauses.lifeCycle", 1).with("size", size).on(queue));
      page.row(
          Names.of(queue),
          Page.time(score.medianOf("growing")),
          queue.equals("hunt") ? "" : Page.time(score.medianOf("cancelling")),
          Page.time(score.medianOf("draining")));
    }
  }

  private void rootLock() {
    Score split = lab.run(Cell.of("RootLockShare.hold", 1).withVectors());
    double share =
        split.secondary("locked") / (split.secondary("locked") + split.secondary("unlocked"));
    page.table(
        "BatchedHeap's array methods, 1 million entries",
        "Time under the root lock",
        "Most that more cores could gain",
        "Bytes allocated per pair");
    page.row(
        Page.number(100 * share) + "%",
        Page.number(1 / share) + "×",
        lab.bytesAllocated(jobs("bgpq", MILLION, 1).as("Jobs.batch")));
  }

  private void memory() throws IOException {
    List<String> queues =
        List.of(
            "partition",
            "bgpq-long",
            "bgpq",
            "blocking-keyed",
            "blocking-comparator",
            "multiqueue",
            "hunt",
            "champ",
            "linden-jonsson",
            "lotan-shavit",
            "pbq",
            "skiplist-set");
    List<Double> bytes = queues.stream().map(Footprint::perEntry).toList();
    page.table(
        "Memory, without the values", "Queue", "Bytes per entry at 1 million", "Bytes when new");
    IntStream.range(0, queues.size())
        .forEach(
            i ->
                page.row(
                    Names.of(queues.get(i)), bytes.get(i), Footprint.whenEmpty(queues.get(i))));
    page.paragraph(
        "The last two hold an element object per entry to carry the key, which is counted; so do the two blocking queues.");
  }

  private void rankError() throws IOException, InterruptedException {
    Map<String, IntFunction<ConcurrentPQ<Object>>> queues = new LinkedHashMap<>();
    queues.put(
        "multiqueue-unsticky",
        workers -> MultiQueue.builder().threads(workers).stickiness(1).build());
    Stream.of("multiqueue", "spraylist", "snug")
        .forEach(name -> queues.put(name, QueueKind.named(name)::create));

    page.table(
        "Rank error with simulated workers", "Queue", "Workers", "Mean", "99%", "Most", "Formula");
    for (var queue : queues.entrySet()) {
      for (int workers : new int[] {2, 16, 256}) {
        RankError error = RankError.simulate(queue.getValue().apply(workers), workers, PAIRS);
        Object formula =
            queue.getKey().endsWith("unsticky") ? RankError.multiQueueMean(2 * workers) : "";
        page.row(
            Names.of(queue.getKey()),
            workers,
            error.mean(),
            error.percentile99(),
            error.max(),
            formula);
      }
    }

    page.paragraph(
        "Simulated workers take strict turns, so that table is each algorithm's best case. Real threads run at different speeds, and one that stalls leaves its sub-queue behind. Expect the next table's errors, which can be thousands of times larger.");

    page.table(
        "Rank error and speed on " + lab.cores + " real threads",
        "Queue",
        "Mean",
        "99%",
        "Most",
        "Time per pair at 1 million");
    Map<String, List<double[]>> points = new LinkedHashMap<>();
    queues.put("partition", QueueKind.PARTITION::create);
    for (var queue : queues.entrySet()) {
      RankError error = RankError.measure(queue.getValue().apply(lab.cores), lab.cores, PAIRS);
      Score speed = lab.run(Cell.hold(queue.getKey(), MILLION, lab.cores));
      page.row(Names.of(queue.getKey()), error.mean(), error.percentile99(), error.max(), speed);
      points.put(
          Names.of(queue.getKey()), List.of(new double[] {1 + error.mean(), 1000 / speed.nanos()}));
    }
    page.paragraph(
        "`PartitionHeap` is exact, so its row shows the error of the measurement itself.");
    page.chart(
        "rank-error.png",
        Plot.lines(
            "Rank error against throughput, " + lab.cores + " threads",
            "mean rank of a deleted entry (1 is exact)",
            "million pairs a second",
            points));
  }
}
