package io.concurrentpq.benchmarks.report;

import static io.concurrentpq.benchmarks.report.Cell.MILLION;
import static io.concurrentpq.benchmarks.report.Cell.TEN_MILLION;
import static io.concurrentpq.benchmarks.report.Cell.THOUSAND;
import static io.concurrentpq.benchmarks.report.Cell.jobs;
import static io.concurrentpq.benchmarks.report.Comparisons.NO_TARGET;

import io.concurrentpq.benchmarks.KeyPattern;
import java.io.IOException;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** The speeds that the project aims for, each as a ratio of two cells from this run. */
final class Targets {
  private static final String KEYED = "blocking-keyed";
  private static final String COMPARATOR = "blocking-comparator";
  private static final List<Integer> THREADS = List.of(1, 2, 8);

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
    if (!lab.quick) {
      badKeys();
      options();
      timers();
    }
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
        rows.overPbq(
            "1 million", jobs(queue, MILLION, threads), threads == 1 ? 10 : threads == 2 ? 20 : 9);
      }
      rows.overPbq("10 million", jobs(queue, TEN_MILLION, 1), 20);
    }
    rows.overPbq("1 million", jobs("blocking-keyed-fifo", MILLION, 1), 10);
    withKeys(KeyPattern.SKEWED, 8);
    withKeys(KeyPattern.BURSTS, 9);
    withKeys(KeyPattern.FEW_DISTINCT, 3);
    for (int threads : THREADS) {
      rows.overPbq(
          "1 million",
          jobs(COMPARATOR, MILLION, threads),
          threads == 1 ? 3.5 : threads == 2 ? 7 : NO_TARGET);
    }
    rows.overPbq("1 million", jobs("multiqueue", MILLION, 8), 9);
    rows.over("partition", "1 million", jobs("multiqueue", MILLION, 2), 1);
  }

  private void withKeys(KeyPattern keys, double target) {
    rows.overPbq(
        "1 million, " + Names.of(keys), jobs(KEYED, MILLION, 1).with("keys", keys), target);
  }

  private void smallQueues() {
    rows.table("The job workload on small queues");
    for (String queue : List.of(KEYED, "partition")) {
      rows.overPbq("1,000", jobs(queue, THOUSAND, 1), 1.4);
      rows.overPbq("10", jobs(queue, 10, 1), 1);
    }
    rows.overPbq("1,000", jobs(COMPARATOR, THOUSAND, 1), 1.5);
    rows.overPbq("1,000, first million in a cold JVM", cold(KEYED), 1);
    for (String queue : List.of(KEYED, COMPARATOR)) {
      for (int threads : List.of(2, 8)) {
        rows.overPbq(
            "1,000, 1 µs of work", jobs(queue, THOUSAND, threads).with("workNanos", 1000), 1.3);
      }
    }
    rows.overPbq(
        "1,000, 5 µs of work", jobs(KEYED, THOUSAND, 2).with("workNanos", 5000), NO_TARGET);
  }

  private void batchedHeap() {
    rows.table("The job workload on the batched heap");
    rows.overPbq("1 million", jobs("bgpq", MILLION, 1), 6);
    rows.overPbq("1 million", jobs("bgpq", MILLION, 8), 6);
    rows.overPbq("1 million, batches of 256", jobs("bgpq", MILLION, 1).as("Jobs.batch"), 10);
    rows.overPbq("1,000", jobs("bgpq", THOUSAND, 1), 1.2);
    rows.overPbq("1,000, first million in a cold JVM", cold("bgpq"), 0.8);
  }

  private static Cell cold(String queue) {
    return Cell.of("ColdStart.firstMillion", 1).with("size", THOUSAND).on(queue);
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
      rows.compare(Names.of(keys), uniform.with("keys", keys), uniform, 1 / 3.0);
    }
  }

  private void options() {
    rows.table("Eviction and ids");
    for (int threads = 1; threads <= 2; threads++) {
      for (String queue : List.of(KEYED, COMPARATOR)) {
        boolean keyed = queue.equals(KEYED);
        Cell best = Cell.of("BestOfStream.offer", threads).on(queue);
        rows.over("guava-locked", "The best 100,000", best, keyed ? 2 : NO_TARGET);
        Cell reoffer = Cell.of("Reoffer.offer", threads).on(queue);
        rows.over("treeset-locked", "A million ids", reoffer, keyed ? 3 : NO_TARGET);
      }
    }
  }

  private void timers() {
    rows.table("Timers");
    String jdk = "jdk-scheduler";
    for (int threads : THREADS) {
      Cell ours = timeouts("cancelAndSchedule", MILLION, threads);
      Cell wheel = ours.on("netty-wheel");
      rows.over(jdk, "Cancel and schedule, 1 million", ours, threads == 2 ? 5 : 2.5);
      rows.compare("The same", ours, wheel, 1);
      rows.compare(
          "The same, CPU of all threads",
          ours,
          lab.run(ours).secondary("cpu"),
          wheel,
          lab.run(wheel).secondary("cpu"),
          1);
    }
    // Threadly's calls take O(n), and filling it with a million takes most of a minute.
    rows.over(
        "threadly",
        "Cancel and schedule, 100,000",
        timeouts("cancelAndSchedule", 100 * THOUSAND, 1),
        NO_TARGET);
    rows.compare(
        "Reschedule, 1 million",
        timeouts("reschedule", MILLION, 1),
        timeouts("cancelAndSchedule", MILLION, 1).on(jdk),
        4);
    rows.over(jdk, "Cancel and schedule, 1,000", timeouts("cancelAndSchedule", THOUSAND, 1), 1);
    for (int threads = 1; threads <= 2; threads++) {
      rows.over(
          jdk,
          "One fixed delay, soon cancelled",
          timeouts("fixedDelay", THOUSAND, threads),
          threads);
    }
    rows.over(jdk, "Firing a million due tasks", Cell.of("Firing.backlog", 1).on("scheduler"), 3);
    rows.over(jdk, "A million zero delays", Cell.of("Firing.zeroDelays", 1).on("scheduler"), 1);
    Cell late = Cell.of("Firing.lateness", 1).on("scheduler");
    rows.compare(
        "Lateness at 10,000 a second, 99th percentile",
        late,
        lab.run(late).medianOf("percentile99"),
        late.on(jdk),
        lab.run(late.on(jdk)).medianOf("percentile99"),
        1);
    Cell due = Cell.of("DueJobs.takeAndPut", 1).with("size", MILLION);
    rows.over("jdk-delay", "Take and put, 1 million", due.on("delay-keyed"), 6);
    rows.over("jdk-delay", "Take and put, 1 million", due.on("delay-delayed"), NO_TARGET);
  }

  private static Cell timeouts(String method, int size, int threads) {
    return Cell.of("Timeouts." + method, threads).with("size", size).on("scheduler");
  }
}
