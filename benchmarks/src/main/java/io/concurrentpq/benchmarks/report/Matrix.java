package io.concurrentpq.benchmarks.report;

import static io.concurrentpq.benchmarks.report.Cell.MILLION;
import static io.concurrentpq.benchmarks.report.Cell.THOUSAND;
import static io.concurrentpq.benchmarks.report.Cell.hold;

import java.util.ArrayList;
import java.util.List;

/** Every queue beside every peer, the other workloads, and the calls on a whole queue. */
final class Matrix {
  private static final List<String> QUEUES =
      List.of(
          "partition",
          "blocking-comparator",
          "bgpq",
          "bgpq-scalar",
          "champ",
          "hunt",
          "linden-jonsson",
          "lotan-shavit",
          "spraylist",
          "multiqueue",
          "snug",
          "pbq",
          "pbq-sharded",
          "skiplist-set",
          "fastutil-locked",
          "jheaps-locked");

  private static final List<String> BULK_CALLS =
      List.of(
          "toArray",
          "iterator",
          "forEach",
          "contains",
          "remove",
          "removeIf",
          "clear",
          "drainTo",
          "addAll",
          "copy");

  private final Lab lab;
  private final Page page;
  private final Comparisons rows;

  Matrix(Lab lab, Page page) {
    this.lab = lab;
    this.page = page;
    this.rows = new Comparisons(lab, page);
  }

  void write() {
    everyQueue();
    if (!lab.quick) {
      otherWorkloads();
      bulkCalls();
    }
  }

  private void everyQueue() {
    page.table(
        "Every queue: hold", "Queue", "Entries", "Threads", "Time", "Over PriorityBlockingQueue");
    for (int size : lab.quick ? List.of(MILLION) : List.of(THOUSAND, MILLION)) {
      for (String queue : QUEUES) {
        Cell cell = hold(queue, size, lab.cores);
        String ratio = Page.number(lab.ratio(cell, cell.on("pbq"))) + "×";
        page.row(Names.of(queue), Page.number(size), lab.cores, lab.run(cell), ratio);
      }
    }
  }

  private void otherWorkloads() {
    rows.table("Other workloads");
    for (String queue : List.of("partition", "bgpq")) {
      rows.overPbq("Jobs, 1 million", Cell.jobs(queue, MILLION, 64));
      rows.overPbq("Fill-drain, 1 million", Cell.of("FillDrain.cycle", 1).on(queue));
      Cell apart = Cell.of("ProducersConsumers.pairs", 2).with("size", MILLION).on(queue);
      rows.overPbq("Producers and consumers, 1 million", apart);
    }
    for (String queue : List.of("partition", "bgpq", "champ")) {
      Cell cancel = Cell.of("Cancel.insertThenCancel", 1).on(queue);
      rows.over("jheaps-locked", "Insert then cancel, 100,000", cancel);
      Cell mix = Cell.of("DecreaseMix.mix", 1).on(queue);
      rows.over("jheaps-4ary", "Decrease mix, 1 million", mix);
    }
    for (String queue : List.of("blocking-comparator", "bgpq")) {
      rows.overPbq("Jobs, 1,000", Cell.jobs(queue, THOUSAND, 8));
    }
    for (int threads : List.of(2, 8)) {
      Cell handOver = Cell.of("Handover.trips", threads).on("blocking-comparator");
      rows.overPbq("Blocking hand-over", handOver);
    }
    rows.over("fastutil-unlocked", "Hold, 1 million", hold("bgpq-long", MILLION, 1));
    rows.over("array-blocking", "FIFO", Cell.of("Fifo.pair", 2).on("broker"));
    rows.over("jctools-mpmc", "FIFO", Cell.of("Fifo.pair", 2).on("broker"));
  }

  private void bulkCalls() {
    page.table(
        "Calls on a whole BlockingPQ; the aim is at most 1.5 times the JDK's time",
        "Call",
        "Elements",
        "PriorityBlockingQueue",
        "Keyed",
        "Times that",
        "Comparator",
        "Times that");
    for (String call : BULK_CALLS) {
      bulkRow(call, THOUSAND);
      bulkRow(call, MILLION);
    }
    bulkRow("iteratorRemove", 50_000);
  }

  private void bulkRow(String call, int size) {
    Cell pbq = Cell.of("BulkCalls." + call, 1).with("size", size).on("pbq");
    List<Object> row = new ArrayList<>(List.of(call, Page.number(size), lab.run(pbq)));
    for (String queue : List.of("blocking-keyed", "blocking-comparator")) {
      double times = lab.ratio(pbq, pbq.on(queue));
      row.add(lab.run(pbq.on(queue)));
      row.add(Page.number(times) + (times > 1.5 ? " **missed**" : ""));
    }
    page.row(row.toArray());
  }
}
