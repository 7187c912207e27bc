package io.concurrentpq.benchmarks.report;

import java.util.function.ToDoubleFunction;

/** Tables of ratios between two cells of one run. */
final class Comparisons {
  private final Lab lab;
  private final Page page;

  Comparisons(Lab lab, Page page) {
    this.lab = lab;
    this.page = page;
  }

  void table(String title) {
    page.table(title, "Case", "Threads", "Ours", "Time", "Peer", "Time", "Speed-up");
  }

  void overPbq(String label, Cell ours) {
    over("pbq", label, ours);
  }

  void over(String peer, String label, Cell ours) {
    compare(label, ours, ours.on(peer));
  }

  void compare(String label, Cell ours, Cell peer) {
    row(label, ours, lab.run(ours), peer, lab.run(peer), lab.ratio(ours, peer));
  }

  /** Compares another figure of the two, in nanoseconds, of which less is better. */
  void over(String peer, String label, Cell ours, ToDoubleFunction<Score> figure) {
    double own = figure.applyAsDouble(lab.run(ours));
    double theirs = figure.applyAsDouble(lab.run(ours.on(peer)));
    row(label, ours, Page.time(own), ours.on(peer), Page.time(theirs), theirs / own);
  }

  private void row(String label, Cell ours, Object own, Cell peer, Object theirs, double ratio) {
    page.row(
        label,
        ours.threads(),
        Names.of(ours.queue()),
        own,
        Names.of(peer.queue()),
        theirs,
        Page.number(ratio) + (ratio < 1 ? "× **peer wins**" : "×"));
  }
}
