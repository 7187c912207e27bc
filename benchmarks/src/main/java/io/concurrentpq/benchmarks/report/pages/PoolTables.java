package io.concurrentpq.benchmarks.report.pages;

import static io.concurrentpq.benchmarks.report.pages.Cells.KEYED;

import io.concurrentpq.benchmarks.report.measure.Cell;
import io.concurrentpq.benchmarks.report.measure.Measurements;
import java.util.List;

/** The executor beside the JDK's pools, and the queue under a server's many threads. */
final class PoolTables {
  private final Measurements measurements;
  private final Comparisons rows;

  PoolTables(Measurements measurements, Page page) {
    this.measurements = measurements;
    this.rows = new Comparisons(measurements, page);
  }

  void write() {
    rows.table(
        "Compared with the JDK's pool with priorities",
        "The time for a task of 1 µs, at one of ten priorities. In a burst, one thread submits a thousand tasks and waits for them. In the rows on chains, 64 chains run at once, and each task submits the next one in its chain. The peer is a `ThreadPoolExecutor` on a `PriorityBlockingQueue` (PBQ), with FIFO ties.");
    tasks("jdk-pool-on-pbq");
    if (measurements.quick()) {
      return;
    }
    rows.table(
        "Compared with pools without priorities",
        "The same tasks. These peers ignore the priorities, so the rows show what keeping an order costs.");
    tasks("jdk-fixed-pool");
    tasks("fork-join");
    rows.table(
        "A queue shared by many threads",
        "In each request, a thread offers a job, sleeps for 1 ms and polls. The time shown is the elapsed time divided by the number of requests on all threads.");
    crowd(rows, KEYED, "pbq");
  }

  static void crowd(Comparisons rows, String queue, String peer) {
    for (String threads :
        Runtime.version().feature() >= 21 ? List.of("platform", "virtual") : List.of("platform")) {
      String who = (threads.equals("virtual") ? "2,000 " : "200 ") + threads + " threads";
      Cell crowd = Cell.of("Crowd.requests", 1).with("threads", threads).on(queue);
      rows.beside(peer, who + ", a request", crowd);
    }
  }

  private void tasks(String peer) {
    rows.beside(peer, "Bursts, 2 workers", cell("fed", 2));
    rows.beside(peer, "Bursts, 16 workers", cell("fed", 16));
    rows.beside(peer, "Chains, 2 workers", cell("chained", 2));
    rows.beside(peer, "Chains of empty tasks, 2 workers", cell("chainedEmpty", 2));
    rows.beside(peer, "One task at a time, 2 workers", cell("oneAtATime", 2));
  }

  private static Cell cell(String method, int workers) {
    return Cell.of("Tasks." + method, 1).with("workers", workers).on("executor");
  }
}
