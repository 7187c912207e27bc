package io.concurrentpq.benchmarks.report.pages;

import static io.concurrentpq.benchmarks.report.pages.Cells.MILLION;

import io.concurrentpq.benchmarks.limits.ManyWaiters;
import io.concurrentpq.benchmarks.report.measure.Cell;
import io.concurrentpq.benchmarks.report.measure.Figure;
import io.concurrentpq.benchmarks.report.measure.Measurements;
import io.concurrentpq.benchmarks.report.measure.Score;
import java.io.IOException;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** The priority semaphore beside its peers. */
final class SemaphoreTables {
  private static final String OURS = "priority-semaphore";

  private final Measurements measurements;
  private final Page page;
  private final Comparisons rows;
  private final List<String> peers;

  SemaphoreTables(Measurements measurements, Page page) {
    this.measurements = measurements;
    this.page = page;
    this.rows = new Comparisons(measurements, page);
    this.peers =
        measurements.quick()
            ? List.of("fair-semaphore")
            : List.of("unfair-semaphore", "fair-semaphore", "bulkhead");
  }

  void write() throws IOException, InterruptedException {
    freePermits();
    scarcePermits();
    overload();
    if (!measurements.quick()) {
      manyWaiters();
    }
  }

  private void freePermits() {
    rows.table("Nobody waits", "The time to acquire a permit and close it.");
    for (int threads : List.of(1, 2)) {
      Cell pair = Cell.of("FreePermits.pair", threads).on(OURS);
      peers.forEach(peer -> rows.beside(peer, Comparisons.onThreads("Free permits", pair), pair));
    }
  }

  private void scarcePermits() {
    rows.table(
        "Many threads, 8 permits",
        "The time for a request that acquires a permit and closes it at once. The unfair semaphore lets a thread reacquire the permit that it has just released, so it keeps no order and seldom switches threads.");
    Cell requests = Cell.of("ScarcePermits.requests", 1).on(OURS);
    peers.forEach(peer -> rows.beside(peer, "64 platform threads", requests));
    if (Runtime.version().feature() >= 21) {
      Cell virtual = requests.with("threads", "virtual");
      peers.forEach(peer -> rows.beside(peer, "10,000 virtual threads", virtual));
    }
  }

  private void overload() throws IOException {
    page.section(
        "Twice the load that the limit allows",
        "How long requests wait when, for half a second, they arrive twice as fast as 8 permits can serve them. Each holds its permit for 4 ms, and one in ten is urgent.");
    List<String> columns =
        List.of("Urgent, median", "Urgent, 99%", "Others, median", "Others, 99%");
    page.table(Stream.concat(Stream.of("Limit"), columns.stream()).toArray());
    Map<String, List<Double>> millis = new LinkedHashMap<>();
    for (String limit : Stream.concat(Stream.of(OURS), peers.stream()).toList()) {
      Score score = measurements.run(Cell.of("Overload.burst", 1).on(limit));
      List<Figure> waits =
          Stream.of("urgent50", "urgent99", "others50", "others99").map(score::counter).toList();
      page.row(Stream.concat(Stream.of(Names.of(limit)), waits.stream()).toArray());
      millis.put(Names.of(limit), waits.stream().map(wait -> wait.median() / 1e6).toList());
    }
    page.chart(
        "overload.png",
        Plot.bars("The wait for a permit at twice the load", "Requests", "ms", columns, millis));
  }

  private void manyWaiters() throws InterruptedException {
    page.section(
        "Many waiting futures",
        "The time to remove one waiting future and queue a new one with a callback. The future is removed either by granting the first request or by cancelling a random one.");
    page.table("Call", "10,000 waiters", "A million waiters");
    for (String call : List.of("grant", "cancel")) {
      Cell cell = Cell.of("ManyWaiters." + call, 1);
      page.row(
          call,
          measurements.run(cell.with("size", 10_000)).nanos(),
          measurements.run(cell.with("size", MILLION)).nanos());
    }
    List<Double> bytes =
        measurements.once("memory of a waiter", () -> List.of(ManyWaiters.bytesPerWaiter()));
    page.paragraph(
        "A waiter takes "
            + Format.number(bytes.get(0))
            + " bytes, with its future and its permit.");
  }
}
