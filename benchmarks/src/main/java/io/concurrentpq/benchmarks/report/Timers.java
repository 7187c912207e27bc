package io.concurrentpq.benchmarks.report;

import static io.concurrentpq.benchmarks.report.Cell.MILLION;
import static io.concurrentpq.benchmarks.report.Cell.THOUSAND;

import io.concurrentpq.benchmarks.timers.TimerFootprint;
import java.util.ArrayList;
import java.util.List;

/** The scheduler and the delay queue beside their peers. */
final class Timers {
  private static final String OURS = "scheduler";
  private static final String JDK = "jdk-scheduler";

  private final Page page;
  private final Comparisons rows;

  Timers(Lab lab, Page page) {
    this.page = page;
    this.rows = new Comparisons(lab, page);
  }

  void write() {
    shapes();
    otherCalls();
    firing();
    rows.table("A crowd that sets a timeout, sleeps 1 ms and cancels it");
    Pools.crowd(rows, OURS, JDK);
    rows.table("Delay queues");
    Cell due = Cell.of("DueJobs.takeAndPut", 1).with("size", MILLION);
    rows.over("jdk-delay", "Take and put, 1 million", due.on("delay-keyed"));
    rows.over("jdk-delay", "Take and put, 1 million", due.on("delay-delayed"));
    page.table("Memory per pending timeout", "Scheduler", "Bytes at 1 million");
    for (String timer : List.of(OURS, JDK)) {
      page.row(Names.of(timer), TimerFootprint.perTimeout(timer));
    }
  }

  private void shapes() {
    List<Cell> cells = new ArrayList<>();
    for (String shape : List.of("soon", "oldest", "random", "near")) {
      for (int threads : shape.matches("soon|oldest") ? Cell.THREADS : List.of(1, 2)) {
        cells.add(timeouts(shape, shape.equals("soon") ? THOUSAND : MILLION, threads));
      }
    }
    rows.table("Cancel one timeout and set another");
    cells.forEach(cell -> rows.over(JDK, shapeOf(cell), cell));
    for (String peer :
        Runtime.version().feature() >= 25
            ? List.of("netty-wheel", "fork-join")
            : List.of("netty-wheel")) {
      rows.table("The same, beside " + Names.of(peer));
      for (Cell cell : cells.stream().filter(cell -> cell.threads() <= 2).toList()) {
        rows.over(peer, shapeOf(cell) + ", the callers' time", cell);
        rows.over(
            peer, shapeOf(cell) + ", CPU of all threads", cell, score -> score.secondary("cpu"));
      }
    }
  }

  private void otherCalls() {
    rows.table("Other calls");
    rows.over(JDK, "Random, 1,000 pending", timeouts("random", THOUSAND, 1));
    rows.over(JDK, "Set by one thread, cancelled by another", timeouts("handedOver", THOUSAND, 2));
    rows.over(JDK, "Postpone one of a million", timeouts("postpone", MILLION, 1));
    rows.over(JDK, "Create, set ten timers and stop", Cell.of("Firing.createAndStop", 1).on(OURS));
  }

  private void firing() {
    rows.table("Firing");
    rows.over(JDK, "A million due tasks", Cell.of("Firing.backlog", 1).on(OURS));
    rows.over(JDK, "A million zero delays", Cell.of("Firing.zeroDelays", 1).on(OURS));
    for (boolean cancelling : List.of(false, true)) {
      rows.over(
          JDK,
          "Lateness, 99th percentile, " + (cancelling ? "beside a million timeouts" : "alone"),
          Cell.of("Firing.lateness", 1).with("cancelling", cancelling).on(OURS),
          score -> score.medianOf("percentile99"));
    }
  }

  private static String shapeOf(Cell cell) {
    String method = cell.benchmark().substring("Timeouts.".length());
    return Character.toUpperCase(method.charAt(0)) + method.substring(1);
  }

  private static Cell timeouts(String method, int size, int threads) {
    return Cell.of("Timeouts." + method, threads).with("size", size).on(OURS);
  }
}
