package io.concurrentpq.benchmarks.report.pages;

import io.concurrentpq.benchmarks.report.measure.Cell;
import io.concurrentpq.benchmarks.report.measure.Figure;
import io.concurrentpq.benchmarks.report.measure.Measurements;
import io.concurrentpq.benchmarks.report.measure.Score;
import java.util.function.Function;

/** Tables in which each row sets one of our cells beside a peer's. */
final class Comparisons {
  private final Measurements measurements;
  private final Page page;

  Comparisons(Measurements measurements, Page page) {
    this.measurements = measurements;
    this.page = page;
  }

  void table(String title, String explanation) {
    page.section(title, explanation);
    page.table("Case", "Ours", "Time", "Peer", "Time", "Speed-up", "Forks");
  }

  static String onThreads(String label, Cell cell) {
    return label + ", " + cell.threads() + (cell.threads() == 1 ? " thread" : " threads");
  }

  /** A row that gets more forks than the others. */
  void headline(String peer, String label, Cell ours) {
    measurements.markHeadline(ours);
    measurements.markHeadline(ours.on(peer));
    beside(peer, label, ours);
  }

  void beside(String peer, String label, Cell ours) {
    beside(peer, label, ours, Score::nanos);
  }

  /** Compares another figure of the two, in nanoseconds, of which less is better. */
  void beside(String peer, String label, Cell ours, Function<Score, Figure> figure) {
    row(label, ours, ours.on(peer), Names.of(peer), figure);
  }

  void row(String label, Cell ours, Cell peer, String peerName, Function<Score, Figure> figure) {
    Figure own = figure.apply(measurements.run(ours));
    Figure theirs = figure.apply(measurements.run(peer));
    page.row(
        label,
        Names.of(ours.queue()),
        own,
        peerName,
        theirs,
        Format.speedUp(own, theirs),
        forks(own, theirs));
  }

  static String forks(Figure left, Figure right) {
    int first = left.values().size();
    int second = right.values().size();
    return first == second ? String.valueOf(first) : first + " and " + second;
  }
}
