package io.concurrentpq.benchmarks.report.pages;

import static io.concurrentpq.benchmarks.report.pages.Cells.MILLION;

import io.concurrentpq.benchmarks.batches.KeyOrder;
import io.concurrentpq.benchmarks.batches.OneTbb;
import io.concurrentpq.benchmarks.report.measure.Cell;
import io.concurrentpq.benchmarks.report.measure.Figure;
import io.concurrentpq.benchmarks.report.measure.Measurements;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/** The batched heap paper's experiment, beside its peers. */
final class BatchTables {
  private static final int LARGE = 8 * MILLION;
  private static final int BATCH = 1024;
  private static final String OURS = "bgpq-long";
  private static final String TBB = "onetbb";
  private static final String FASTUTIL = "fastutil-unlocked";
  private static final String SORT = "arrays-sort";
  private static final String NOT_RUN = "not run";

  private final Measurements measurements;
  private final Page page;

  BatchTables(Measurements measurements, Page page) {
    this.measurements = measurements;
    this.page = page;
  }

  void write() throws InterruptedException {
    int size = measurements.quick() ? MILLION : LARGE;
    threads(size);
    if (!measurements.quick()) {
      batchSizes();
      keyOrders();
    }
    if (nanos(TBB, size, 2, KeyOrder.RANDOM).isEmpty()) {
      page.paragraph("oneTBB was not run, because that needs `g++` and Debian's `libtbb-dev`.");
    }
  }

  private void threads(int size) throws InterruptedException {
    page.section(
        "Fill and drain",
        "The threads insert %s random 30-bit keys with their values in batches of 1,024, and then delete them all in batches of the same size. The order and the contents are checked. Each time is for one entry. The heaps have their default options, and the rows that mention vectors run with `--add-modules=jdk.incubator.vector`. oneTBB's `concurrent_priority_queue`, in C++, is the baseline in the batched heap's paper, and has no batch methods. fastutil's heap and `Arrays.sort` run on one thread, and store keys without values."
            .formatted(Format.number(size)));
    page.table("Queue", "1 thread", "2 threads", "8 threads", "2 threads against 1");
    for (String queue : List.of(OURS, "bgpq-long-scalar", "bgpq", "pbq", TBB)) {
      Optional<Figure> one = nanos(queue, size, 1, KeyOrder.RANDOM);
      Optional<Figure> two = nanos(queue, size, 2, KeyOrder.RANDOM);
      Optional<Figure> eight = nanos(queue, size, 8, KeyOrder.RANDOM);
      String gain = one.flatMap(a -> two.map(b -> Format.ratio(b, a))).orElse(NOT_RUN);
      page.row(Names.of(queue), show(one), show(two), show(eight), gain);
    }
    for (String queue : List.of(FASTUTIL, SORT)) {
      page.row(Names.of(queue), show(nanos(queue, size, 1, KeyOrder.RANDOM)), "", "", "");
    }

    Figure ours = nanos(OURS, size, 2, KeyOrder.RANDOM).orElseThrow();
    page.table("`LongBatchedHeap` with vectors on 2 threads, against", "Speed-up");
    for (String peer : List.of(TBB, "pbq", FASTUTIL, SORT)) {
      int threads = threadsOf(peer);
      page.row(
          Names.of(peer) + (threads == 1 ? ", 1 thread" : ", 2 threads"),
          nanos(peer, size, threads, KeyOrder.RANDOM)
              .map(theirs -> Format.speedUp(ours, theirs))
              .orElse(NOT_RUN));
    }
  }

  private void batchSizes() {
    page.section(
        "Other batch sizes", "The same 8 million entries, in a `LongBatchedHeap` with vectors.");
    page.table("Batch", "1 thread", "2 threads", "2 threads against 1");
    for (int batch : List.of(100, 10_000)) {
      Figure one = jmh(OURS, LARGE, 1, KeyOrder.RANDOM, batch);
      Figure two = jmh(OURS, LARGE, 2, KeyOrder.RANDOM, batch);
      page.row(batch, one, two, Format.ratio(two, one));
    }
  }

  private void keyOrders() throws InterruptedException {
    page.section(
        "A million entries, and sorted keys",
        "The same keys are also inserted in ascending and in descending order. The last two rows use one thread, and the others use two.");
    page.table("Queue", "Random", "Ascending", "Descending");
    for (String queue : List.of(OURS, "pbq", TBB, FASTUTIL, SORT)) {
      List<String> row = new ArrayList<>(List.of(Names.of(queue)));
      for (KeyOrder keys : KeyOrder.values()) {
        row.add(show(nanos(queue, MILLION, threadsOf(queue), keys)));
      }
      page.row(row.toArray());
    }
  }

  private static int threadsOf(String queue) {
    return queue.equals(FASTUTIL) || queue.equals(SORT) ? 1 : 2;
  }

  private static String show(Optional<Figure> nanos) {
    return nanos.map(Format::time).orElse(NOT_RUN);
  }

  /** Returns the time for an entry, or nothing if this machine cannot run the queue. */
  private Optional<Figure> nanos(String queue, int size, int threads, KeyOrder keys)
      throws InterruptedException {
    if (!queue.equals(TBB)) {
      return Optional.of(jmh(queue, size, threads, keys, BATCH));
    }
    List<Double> runs =
        measurements.repeated(
            List.of(TBB, size, threads, keys).toString(),
            () ->
                OneTbb.cycleNanos(size, threads, keys).stream()
                    .mapToObj(cycle -> cycle / size)
                    .toList());
    return runs.isEmpty() ? Optional.empty() : Optional.of(new Figure(runs));
  }

  private Figure jmh(String queue, int size, int threads, KeyOrder keys, int batch) {
    Cell cell =
        Cell.of(queue.startsWith("bgpq") ? "FillAndDrain.cycle" : "FillAndDrain.slowCycle", 1)
            .with("size", size)
            .with("threads", threads)
            .with("keys", keys)
            .with("batch", batch)
            .on(queue);
    if (queue.equals(OURS) && size == LARGE && batch == BATCH) {
      measurements.markHeadline(cell);
    }
    return measurements.run(cell).each(fork -> fork.nanos() / size);
  }
}
