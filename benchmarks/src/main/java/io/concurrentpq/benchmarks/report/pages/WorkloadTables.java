package io.concurrentpq.benchmarks.report.pages;

import static io.concurrentpq.benchmarks.report.pages.Cells.COMPARATOR;
import static io.concurrentpq.benchmarks.report.pages.Cells.KEYED;
import static io.concurrentpq.benchmarks.report.pages.Cells.MILLION;
import static io.concurrentpq.benchmarks.report.pages.Cells.THOUSAND;
import static io.concurrentpq.benchmarks.report.pages.Cells.hold;

import io.concurrentpq.benchmarks.report.measure.Cell;
import io.concurrentpq.benchmarks.report.measure.Figure;
import io.concurrentpq.benchmarks.report.measure.Measurements;
import java.util.List;

/** Every queue under one workload, the other workloads, and the calls on a whole queue. */
final class WorkloadTables {
  private static final List<String> OURS =
      List.of(
          "partition",
          "bgpq",
          "bgpq-scalar",
          "champ",
          "hunt",
          "linden-jonsson",
          "lotan-shavit",
          "spraylist",
          "multiqueue",
          "snug");

  private final Measurements measurements;
  private final Page page;
  private final Comparisons rows;

  WorkloadTables(Measurements measurements, Page page) {
    this.measurements = measurements;
    this.page = page;
    this.rows = new Comparisons(measurements, page);
  }

  void write() {
    everyQueue();
    if (!measurements.quick()) {
      otherWorkloads();
      bulkCalls();
    }
  }

  private void everyQueue() {
    page.section(
        "Every queue",
        "The time to delete the smallest of a million entries and insert it again with a larger key, on "
            + measurements.cores()
            + " threads. The last three rows are peers. fastutil's heap holds keys without values.");
    page.table("Queue", "Time", "Speed-up over PriorityBlockingQueue");
    Figure pbq = holdNanos("pbq");
    for (String queue : OURS) {
      page.row(Names.of(queue), holdNanos(queue), Format.speedUp(holdNanos(queue), pbq));
    }
    for (String peer : List.of("fastutil-locked", "skiplist-set")) {
      page.row(Names.of(peer), holdNanos(peer), Format.ratio(holdNanos(peer), pbq));
    }
    page.row(Names.of("pbq"), pbq, "");
  }

  private Figure holdNanos(String queue) {
    return measurements.run(hold(queue, MILLION, measurements.cores())).nanos();
  }

  private void otherWorkloads() {
    rows.table(
        "Other workloads",
        "Each row compares a queue with the usual choice for that work, on one thread unless the row says otherwise.");
    rows.beside(
        "pbq",
        "200,000 round trips between 4 producers and 4 blocking consumers",
        Cell.of("Handover.trips", 8).on(COMPARATOR));
    rows.beside(
        "jheaps-locked",
        "Insert and cancel, 100,000 entries",
        Cell.of("Cancel.insertThenCancel", 1).on("partition"));
    rows.beside(
        "jheaps-4ary",
        "Delete, insert and three `decreaseKey`s, 1 million entries",
        Cell.of("DecreaseMix.mix", 1).on("partition"));
    rows.beside(
        "fastutil-unlocked",
        "Delete and insert a `long`, 1 million entries",
        hold("bgpq-long", MILLION, 1));
    rows.beside(
        "array-blocking", "FIFO offer and poll, 2 threads", Cell.of("Fifo.pair", 2).on("broker"));
  }

  private void bulkCalls() {
    rows.table("Calls on a whole queue", "The time for one call, on a queue that has been in use.");
    bulkCall("toArray", THOUSAND, KEYED);
    bulkCall("contains", THOUSAND, KEYED);
    bulkCall("remove", MILLION, KEYED);
    bulkCall("forEach", MILLION, KEYED);
    bulkCall("addAll", MILLION, COMPARATOR);
    bulkCall("drainTo", MILLION, COMPARATOR);
  }

  private void bulkCall(String call, int size, String queue) {
    rows.beside(
        "pbq",
        "`" + call + "`, " + Format.number(size) + " elements",
        Cell.of("BulkCalls." + call, 1).with("size", size).on(queue));
  }
}
