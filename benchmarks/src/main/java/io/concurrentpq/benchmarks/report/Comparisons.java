package io.concurrentpq.benchmarks.report;

/** Tables of ratios between two cells of one run. */
final class Comparisons {
  static final double NO_TARGET = 0;

  private final Lab lab;
  private final Page page;

  Comparisons(Lab lab, Page page) {
    this.lab = lab;
    this.page = page;
  }

  void table(String title) {
    page.table(title, "Case", "Threads", "Ours", "Time", "Peer", "Time", "Speed-up", "Target");
  }

  void overPbq(String label, Cell ours, double target) {
    over("pbq", label, ours, target);
  }

  void over(String peer, String label, Cell ours, double target) {
    compare(label, ours, ours.on(peer), target);
  }

  void compare(String label, Cell ours, Cell peer, double target) {
    row(label, ours, lab.run(ours), peer, lab.run(peer), lab.ratio(ours, peer), target);
  }

  /** Compares two figures in nanoseconds, of which less is better. */
  void compare(String label, Cell ours, double own, Cell peer, double theirs, double target) {
    row(label, ours, Page.time(own), peer, Page.time(theirs), theirs / own, target);
  }

  private void row(
      String label, Cell ours, Object own, Cell peer, Object theirs, double ratio, double target) {
    String verdict =
        target == NO_TARGET
            ? ""
            : Page.number(target) + (ratio >= target ? "× met" : "× **missed**");
    page.row(
        label,
        ours.threads(),
        Names.of(ours.queue()),
        own,
        Names.of(peer.queue()),
        theirs,
        Page.number(ratio) + "×",
        verdict);
  }
}
