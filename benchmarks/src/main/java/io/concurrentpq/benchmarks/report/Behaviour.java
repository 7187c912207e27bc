package io.concurrentpq.benchmarks.report;

import static io.concurrentpq.benchmarks.report.Cell.MILLION;
import static io.concurrentpq.benchmarks.report.Cell.THOUSAND;
import static io.concurrentpq.benchmarks.report.Cell.hold;

import io.concurrentpq.ConcurrentPQ;
import io.concurrentpq.benchmarks.Footprint;
import io.concurrentpq.benchmarks.RankError;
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
    rootLock();
    memory();
    rankError();
  }

  private void latency() throws IOException {
    page.table(
        "Time for a pair on 8 threads, in ns",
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
      for (String queue : List.of("bgpq", "pbq")) {
        Score sampled = lab.sampleLatency(hold(queue, size, 8));
        List<Object> row = new ArrayList<>(List.of(queue, Page.number(size)));
        PERCENTILES.forEach(percentile -> row.add(sampled.percentileNanos(percentile)));
        row.add(lab.run(hold(queue, size, 8)).slowestShare());
        page.row(row.toArray());
        series.put(
            queue + ", " + Page.number(size),
            PERCENTILES.stream()
                .map(p -> new double[] {100 / (100 - p), sampled.percentileNanos(p) / 1000})
                .toList());
      }
    }
    page.chart(
        "latency.png",
        Plot.lines(
            "Latency percentiles, hold, 8 threads",
            "one pair in this many is slower",
            "microseconds",
            series));
  }

  private void rootLock() {
    Score split = lab.run(Cell.of("RootLockShare.hold", 1));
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
        lab.bytesAllocated(hold("bgpq", MILLION, 1).batched()));
  }

  private void memory() throws IOException {
    List<String> queues =
        List.of(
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
        .forEach(i -> page.row(queues.get(i), bytes.get(i), Footprint.whenEmpty(queues.get(i))));
    page.paragraph(
        "The last two hold an element object per entry to carry the key, which is counted; so do the two blocking queues.");
    page.chart(
        "memory.png",
        Plot.bars(
            "Memory at 1 million entries", "", "bytes per entry", queues, Map.of("bytes", bytes)));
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
      for (int workers : new int[] {2, 4, 16, 64, 256}) {
        RankError error = RankError.simulate(queue.getValue().apply(workers), workers, PAIRS);
        Object formula =
            queue.getKey().endsWith("unsticky") ? RankError.multiQueueMean(2 * workers) : "";
        page.row(queue.getKey(), workers, error.mean(), error.percentile99(), error.max(), formula);
      }
    }

    page.table(
        "Rank error and speed on " + lab.cores + " real threads",
        "Queue",
        "Mean",
        "99%",
        "Most",
        "Time per pair at 1 million");
    Map<String, List<double[]>> points = new LinkedHashMap<>();
    queues.put("bgpq", QueueKind.BGPQ::create);
    for (var queue : queues.entrySet()) {
      RankError error = RankError.measure(queue.getValue().apply(lab.cores), lab.cores, PAIRS);
      Score speed = lab.run(hold(queue.getKey(), MILLION, lab.cores));
      page.row(queue.getKey(), error.mean(), error.percentile99(), error.max(), speed);
      points.put(queue.getKey(), List.of(new double[] {1 + error.mean(), 1000 / speed.nanos()}));
    }
    page.paragraph("`bgpq` is exact, so its row shows the error of the measurement itself.");
    page.chart(
        "rank-error.png",
        Plot.lines(
            "Rank error against throughput, " + lab.cores + " threads",
            "mean rank of a deleted entry (1 is exact)",
            "million pairs a second",
            points));
  }
}
