package io.concurrentpq.benchmarks.report.pages;

import static io.concurrentpq.benchmarks.report.pages.Cells.MILLION;
import static io.concurrentpq.benchmarks.report.pages.Cells.THOUSAND;

import io.concurrentpq.benchmarks.report.measure.Cell;
import io.concurrentpq.benchmarks.report.measure.Figure;
import io.concurrentpq.benchmarks.report.measure.Measurements;
import io.concurrentpq.benchmarks.timers.TimerFootprint;
import java.util.List;
import java.util.Locale;

/** The scheduler and the delay queue beside their peers. */
final class TimerTables {
  private static final String OURS = "scheduler";
  private static final String JDK = "jdk-scheduler";

  private final Measurements measurements;
  private final Page page;
  private final Comparisons rows;

  TimerTables(Measurements measurements, Page page) {
    this.measurements = measurements;
    this.page = page;
    this.rows = new Comparisons(measurements, page);
  }

  void write() throws InterruptedException {
    besideTheJdk();
    secondCore();
    if (!measurements.quick()) {
      besideTimerThreads("netty-wheel");
      // It schedules from JDK 25 on.
      if (Runtime.version().feature() >= 25) {
        besideTimerThreads("fork-join");
      }
      otherCalls();
      firing();
      rows.table(
          "A crowd of threads",
          "In a request, a thread sets a timeout, sleeps for 1 ms and cancels it. A request's time is that of the whole crowd, divided by its requests.");
      PoolTables.crowd(rows, OURS, JDK);
    }
    delayQueues();
    memory();
  }

  private void besideTheJdk() {
    rows.table(
        "Timeouts",
        "The time to cancel one timeout and set another. **Soon** sets 30 s, and cancels the timeout set 64 requests before. **Oldest** and **random** replace that one of a million, whose delays are one to ten minutes. **Near** is as random, at 0.5 to 5 s, so that many come due. The JDK's scheduler removes on cancel.");
    for (String shape : shapes()) {
      for (int threads = 1; threads <= 2; threads++) {
        Cell cell = timeouts(shape, threads);
        if (shape.equals("Near")) {
          rows.beside(JDK, Comparisons.onThreads(shape, cell), cell);
        } else {
          rows.headline(JDK, Comparisons.onThreads(shape, cell), cell);
        }
      }
    }
    rows.beside(JDK, "Soon, 8 threads", timeouts("Soon", 8));
  }

  private void secondCore() {
    page.section(
        "Two cores against one",
        "The same figures, as what each scheduler gains from a second calling thread. Below 1, it gets slower.");
    page.table("Case", "Scheduler", "1 thread", "2 threads", "Two against one");
    for (String timer : List.of(OURS, JDK)) {
      for (String shape : shapes()) {
        Figure one = measurements.run(timeouts(shape, 1).on(timer)).nanos();
        Figure two = measurements.run(timeouts(shape, 2).on(timer)).nanos();
        page.row(shape, Names.of(timer), one, two, Format.ratio(two, one));
      }
    }
  }

  /** For a peer whose own thread does much of the work. */
  private void besideTimerThreads(String peer) {
    rows.table(
        "Timeouts beside " + Names.of(peer),
        "This peer's callers leave much of the work to its own thread. So each case has the callers' time, and the CPU time of the whole JVM, with that thread and the collector.");
    for (String shape : shapes()) {
      for (int threads = 1; threads <= 2; threads++) {
        Cell cell = timeouts(shape, threads);
        String label = Comparisons.onThreads(shape, cell);
        rows.beside(peer, label, cell);
        rows.beside(
            peer, label + ", CPU", cell, score -> score.each(fork -> fork.counter("cpu").mean()));
      }
    }
  }

  private void otherCalls() {
    rows.table(
        "Postponing, and cancelling from another thread",
        "The time for one timeout. To postpone one, `PriorityScheduler` has `reschedule`; the JDK's cancels it and sets another.");
    rows.beside(
        JDK,
        "Postpone one of a million",
        Cell.of("Timeouts.postpone", 1).with("size", MILLION).on(OURS));
    rows.beside(
        JDK,
        "Set by one thread, cancelled by another",
        Cell.of("Timeouts.handedOver", 2).with("size", THOUSAND).on(OURS));
  }

  private void firing() {
    rows.table(
        "Firing",
        "Timers that do run, on one worker. A backlog fell due while the worker was busy. Lateness is the 99th percentile of how long after its time a timer starts, at ten timers a millisecond.");
    rows.headline(JDK, "Run a backlog of a million", Cell.of("Firing.backlog", 1).on(OURS));
    rows.beside(
        JDK, "Set and run a million with no delay", Cell.of("Firing.zeroDelays", 1).on(OURS));
    for (boolean cancelling : List.of(false, true)) {
      rows.beside(
          JDK,
          cancelling ? "Lateness, while a million timeouts are replaced" : "Lateness",
          Cell.of("Firing.lateness", 1).with("cancelling", cancelling).on(OURS),
          score -> score.counter("percentile99"));
    }
    page.paragraph(
        "In a test, `ManualScheduler` sets and runs a million timers in "
            + Format.time(measurements.run(Cell.of("ManualTimers.million", 1)).nanos())
            + ".");
  }

  void delayQueues() {
    rows.table(
        "Delay queues",
        "The time to take an overdue element and put it back for later, on one thread.");
    Cell due = Cell.of("DueJobs.takeAndPut", 1).with("size", MILLION);
    rows.headline("jdk-delay", "1 million elements", due.on("delay-keyed"));
    rows.beside("jdk-delay", "1 million elements", due.on("delay-delayed"));
  }

  private void memory() throws InterruptedException {
    page.section(
        "Memory",
        "What a scheduler keeps alive with a million timeouts pending, without their task; measured once.");
    page.table("Scheduler", "Bytes per timeout");
    for (String timer : List.of(OURS, JDK)) {
      List<Double> bytes =
          measurements.once("memory of " + timer, () -> List.of(TimerFootprint.perTimeout(timer)));
      page.row(Names.of(timer), bytes.get(0));
    }
  }

  private List<String> shapes() {
    return measurements.quick()
        ? List.of("Soon", "Random")
        : List.of("Soon", "Oldest", "Random", "Near");
  }

  private static Cell timeouts(String shape, int threads) {
    return Cell.of("Timeouts." + shape.toLowerCase(Locale.ROOT), threads)
        .with("size", shape.equals("Soon") ? THOUSAND : MILLION)
        .on(OURS);
  }
}
