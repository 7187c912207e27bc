package io.concurrentpq.benchmarks.report;

import static io.concurrentpq.benchmarks.report.Cell.MILLION;
import static io.concurrentpq.benchmarks.report.Cell.TEN_MILLION;
import static io.concurrentpq.benchmarks.report.Cell.THOUSAND;
import static io.concurrentpq.benchmarks.report.Cell.hold;

import io.concurrentpq.benchmarks.KeyPattern;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Stream;

/** The speeds that the project aims for, each as a ratio of two cells from this run. */
final class Targets {
  private final Lab lab;
  private final Page page;

  Targets(Lab lab, Page page) {
    this.lab = lab;
    this.page = page;
  }

  void write() {
    batchedHeap();
    kernelsAndScaling();
    changingPriorities();
    blockingQueue();
    otherQueues();
  }

  private void batchedHeap() {
    table("BatchedHeap over PriorityBlockingQueue");
    for (int threads : new int[] {1, 2, 8, 64}) {
      overPbq("Hold, 1 million", hold("bgpq", MILLION, threads), threads == 64 ? 4 : 8);
    }
    for (int threads : new int[] {1, 2, 8}) {
      overPbq("Hold, 1,000", hold("bgpq", THOUSAND, threads), threads == 1 ? 1.5 : 4);
    }
    overPbq("Hold, 10", hold("bgpq", 10, 1), 1);
    for (KeyPattern keys : KeyPattern.values()) {
      if (keys != KeyPattern.UNIFORM) {
        overPbq(
            "Hold, 1 million, " + Matrix.name(keys) + " keys",
            hold("bgpq", MILLION, 1).with("keys", keys),
            4);
      }
    }
    for (int threads = 1; threads <= 2; threads++) {
      Cell fillDrain = Cell.of("FillDrain.cycle", threads);
      overPbq("Fill-drain, 1 million", fillDrain.on("bgpq"), 5);
      overPbq("Scalar kernel: fill-drain, 1 million", fillDrain.on("bgpq-scalar"), 3.5);
      overPbq("Scalar kernel: hold, 1 million", hold("bgpq-scalar", MILLION, threads), 3.5);
    }
    overPbq(
        "First million pairs in a cold JVM, 1,000",
        Cell.of("ColdStart.firstMillion", 1).with("size", THOUSAND).on("bgpq"),
        1);
    overPbq(
        "First million pairs in a cold JVM, 1 million",
        Cell.of("ColdStart.firstMillion", 1).with("size", MILLION).on("bgpq"),
        1);
  }

  private void kernelsAndScaling() {
    table("Kernels and scaling");
    Cell split = Cell.of("SortSplitting.split", 1);
    compare(
        "Vector over scalar sort-split",
        split.with("kernel", "vector"),
        split.with("kernel", "scalar"),
        2);
    compare(
        "LongBatchedHeap over unlocked fastutil, 1 million",
        hold("bgpq-long", MILLION, 1),
        hold("fastutil-unlocked", MILLION, 1),
        1.8);
    compare(
        "LongBatchedHeap over unlocked fastutil, 10 million",
        hold("bgpq-long", TEN_MILLION, 1),
        hold("fastutil-unlocked", TEN_MILLION, 1),
        3);
    compare(
        "Batches at 10 million over 1 thread",
        hold("bgpq", TEN_MILLION, 2).batched(),
        hold("bgpq", TEN_MILLION, 1).batched(),
        1.3);
    compare(
        "10 million entries over 1 million",
        hold("bgpq", TEN_MILLION, 1),
        hold("bgpq", MILLION, 1),
        1 / 1.4);
  }

  private void changingPriorities() {
    table("Changing priorities");
    for (String queue : List.of("bgpq", "champ")) {
      overPbq(
          "Insert then cancel, 100,000, " + queue,
          Cell.of("Cancel.insertThenCancel", 1).on(queue),
          100);
    }
    Cell alone = Cell.of("DecreaseMix.mix", 1);
    Stream<String> heaps =
        lab.quick
            ? Stream.of("binary", "4ary", "pairing")
            : Stream.of("binary", "4ary", "8ary", "pairing", "rank-pairing", "fibonacci");
    String best =
        heaps
            .map(heap -> "jheaps-" + heap)
            .min(Comparator.comparingDouble(heap -> lab.run(alone.on(heap)).nanos()))
            .orElseThrow();
    for (int threads = 1; threads <= 2; threads++) {
      Cell mix = Cell.of("DecreaseMix.mix", threads);
      compare("Decrease mix, 1 million, bgpq over " + best, mix.on("bgpq"), mix.on(best), 2);
    }
  }

  private void blockingQueue() {
    table("BlockingPQ over PriorityBlockingQueue");
    for (int threads = 1; threads <= 2; threads++) {
      overPbq("Keyed, hold, 1 million", hold("blocking-keyed", MILLION, threads), 4);
      compare(
          "Keyed with FIFO ties, over sequence numbers",
          hold("blocking-keyed-fifo", MILLION, threads),
          hold("pbq-fifo", MILLION, threads),
          2.5);
    }
    overPbq("Comparator, hold, 1 million", hold("blocking-comparator", MILLION, 1), 1);
    for (int threads : new int[] {1, 2, 8}) {
      overPbq(
          "Comparator, hold, 1,000",
          hold("blocking-comparator", THOUSAND, threads),
          threads == 1 ? 1 : 2);
    }
    for (int threads : new int[] {2, 8}) {
      overPbq(
          "Comparator, blocking hand-over",
          Cell.of("Handover.trips", threads).on("blocking-comparator"),
          1);
      overPbq(
          "Keyed, blocking hand-over", Cell.of("Handover.trips", threads).on("blocking-keyed"), 1);
    }
  }

  private void otherQueues() {
    table("Skip lists and worklists");
    compare(
        "LindenJonssonQueue over ConcurrentSkipListSet, hold, 1,000",
        hold("linden-jonsson", THOUSAND, 2),
        hold("skiplist-set", THOUSAND, 2),
        1.3);
    compare(
        "MultiQueue over its own 1 thread, hold, 1 million",
        hold("multiqueue", MILLION, 2),
        hold("multiqueue", MILLION, 1),
        1.6);
    overPbq(
        "MultiQueue over PriorityBlockingQueue, hold, 1 million",
        hold("multiqueue", MILLION, 2),
        6);
    overPbq(
        "MultiQueue over PriorityBlockingQueue, hold, 1 million",
        hold("multiqueue", MILLION, 8),
        6);
    Cell fifo = Cell.of("Fifo.pair", 2);
    compare("BrokerQueue over ArrayBlockingQueue", fifo.on("broker"), fifo.on("array-blocking"), 1);
    compare("BrokerQueue over JCTools' MPMC queue", fifo.on("broker"), fifo.on("jctools-mpmc"), 0);
  }

  private void table(String title) {
    page.table(title, "Case", "Threads", "Ours", "Peer", "Speed-up", "Target");
  }

  private void overPbq(String label, Cell ours, double target) {
    compare(label, ours, ours.on("pbq"), target);
  }

  /** A target of 0 is none. */
  private void compare(String label, Cell ours, Cell peer, double target) {
    double ratio = lab.run(peer).nanos() / lab.run(ours).nanos();
    String verdict =
        target == 0 ? "" : Page.number(target) + (ratio >= target ? "× met" : "× **missed**");
    page.row(
        label, ours.threads(), lab.run(ours), lab.run(peer), Page.number(ratio) + "×", verdict);
  }
}
