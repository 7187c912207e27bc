package io.concurrentpq.benchmarks.report;

import io.concurrentpq.benchmarks.fair.Observations;
import java.util.List;

/** The fair executor beside its peers, and the scheduler in manual time. */
final class Fairness {
  private final Lab lab;
  private final Page page;

  Fairness(Lab lab, Page page) {
    this.lab = lab;
    this.page = page;
  }

  void write() throws InterruptedException {
    orderPerKey();
    lightKey();

    page.table("An empty task on one thread, while so many keys have one queued", "Keys", "Time");
    for (int keys : List.of(100_000, Cell.MILLION)) {
      page.row((double) keys, lab.run(Cell.of("ManyKeys.task", 1).with("keys", keys)));
    }
    page.table("ManualScheduler", "Case", "Time");
    page.row("A million timers, set and run", lab.run(Cell.of("ManualTimers.million", 1)));

    shares();
    page.table("Memory for a key with one task and its future", "Options", "Bytes");
    page.row("None", Observations.bytesPerKey(false));
    page.row("`queueCapacity` and `maximumWait`", Observations.bytesPerKey(true));
  }

  private void orderPerKey() {
    page.table(
        "Order per key: one thread submits 1 µs tasks, and waits for their futures",
        "Keys",
        "Threads",
        "FairExecutor",
        "Threadly",
        "Guava",
        "Speed beside the faster");
    for (int keys : List.of(10, 100_000)) {
      for (int workers : lab.quick ? List.of(2) : List.of(2, 16)) {
        Cell cell = Cell.of("OrderPerKey.burst", 1).with("keys", keys).with("workers", workers);
        Score fair = lab.run(cell.with("pool", "fair"));
        Score threadly = lab.run(cell.with("pool", "threadly"));
        Score guava = lab.run(cell.with("pool", "guava"));
        double ratio = Math.min(threadly.nanos(), guava.nanos()) / fair.nanos();
        page.row((double) keys, workers, fair, threadly, guava, ratio);
      }
    }
  }

  private void lightKey() {
    page.table(
        "One key's task behind another's 100,000, on one thread",
        "Pool",
        "Median wait",
        "Tasks that ran first");
    for (String pool : List.of("fair", "fifo")) {
      Score score = lab.run(Cell.of("LightKey.behindAFlood", 1).with("pool", pool));
      page.row(
          pool.equals("fair") ? "FairExecutor" : "The JDK's fixed pool",
          Page.time(score.medianOf("nanos")),
          score.medianOf("tasks"));
    }
  }

  private void shares() throws InterruptedException {
    page.table(
        "Shares of 1, 1 and 2 on two threads, for a second",
        "Task lengths in µs",
        "% of the time that each key got");
    for (List<Integer> micros : List.of(List.of(2_500, 100, 100), List.of(100, 100, 2_500))) {
      List<String> shares = Observations.timeShares(micros).stream().map(Page::number).toList();
      page.row(
          String.join(" / ", micros.stream().map(String::valueOf).toList()),
          String.join(" / ", shares));
    }
  }
}
