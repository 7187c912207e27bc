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
          "Many threads",
          "In each request, a thread sets a timeout, sleeps for 1 ms and cancels it. The time shown is the elapsed time divided by the number of requests on all threads.");
      PoolTables.crowd(rows, OURS, JDK);
    }
    delayQueues();
    memory();
  }

  private void besideTheJdk() {
    rows.table(
        "Timeouts",
        "The time to cancel one timeout and set another. **Soon** sets a timeout of 30 s, and cancels the one that was set 64 requests earlier. **Oldest** and **Random** keep a million timeouts of one to ten minutes, and replace the oldest or a random one. **Near** is like Random, but with delays of 0.5 to 5 s, so that many timeouts become due. The JDK's scheduler has `setRemoveOnCancelPolicy(true)`.");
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
        "The same figures show what each scheduler gains from a second calling thread. A ratio below 1 means that it gets slower.");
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
        "Timeouts compared with " + Names.of(peer),
        "This peer's callers leave much of the work to its own thread. So each case has two rows: the callers' time, and the CPU time of the whole JVM, which includes that thread and the garbage collector.");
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
        "The time for one timeout. `PriorityScheduler` postpones a timeout with `reschedule`. On the JDK's scheduler, the benchmark cancels it and sets another.");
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
        "These timers are not cancelled, and run on one worker. A backlog consists of timers that became due while the worker was busy. Lateness is the 99th percentile of how long after its time a timer starts, at ten timers a millisecond.");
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
        "The heap memory that a scheduler retains with a million timeouts pending, not counting their task. It is measured once.");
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
