package io.concurrentpq.benchmarks.report;

import static io.concurrentpq.benchmarks.report.Cell.COMPARATOR;
import static io.concurrentpq.benchmarks.report.Cell.KEYED;
import static io.concurrentpq.benchmarks.report.Cell.MILLION;
import static io.concurrentpq.benchmarks.report.Cell.THOUSAND;
import static io.concurrentpq.benchmarks.report.Cell.THREADS;
import static io.concurrentpq.benchmarks.report.Comparisons.NO_TARGET;

import io.concurrentpq.benchmarks.KeyPattern;
import java.util.List;

/** The speeds that the project aims for beside the job workload: options, timers and bad keys. */
final class Features {
  private final Lab lab;
  private final Comparisons rows;

  Features(Lab lab, Page page) {
    this.lab = lab;
    this.rows = new Comparisons(lab, page);
  }

  void write() {
    options();
    timers();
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
      Cell ours = timeouts("random", MILLION, threads);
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
        timeouts("random", 100 * THOUSAND, 1),
        NO_TARGET);
    rows.compare(
        "Reschedule, 1 million",
        timeouts("reschedule", MILLION, 1),
        timeouts("random", MILLION, 1).on(jdk),
        4);
    rows.over(jdk, "Cancel and schedule, 1,000", timeouts("random", THOUSAND, 1), 1);
    for (int threads = 1; threads <= 2; threads++) {
      rows.over(
          jdk,
          "One fixed delay, soon cancelled",
          timeouts("soon", THOUSAND, threads),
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
