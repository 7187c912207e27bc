package io.concurrentpq.benchmarks.report.pages;

import io.concurrentpq.benchmarks.report.measure.Figure;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.Locale;

/** How the tables show figures. */
final class Format {

  private Format() {}

  /** Three significant digits, which is more than most of these figures deserve. */
  static String number(double value) {
    BigDecimal rounded = BigDecimal.valueOf(value).round(new MathContext(3)).stripTrailingZeros();
    return Math.abs(value) >= 1000
        ? String.format(Locale.ROOT, "%,d", rounded.longValue())
        : rounded.toPlainString();
  }

  static String percent(double share) {
    return String.format(Locale.ROOT, "%.1f%%", 100 * share);
  }

  /** Shows how much a count exceeds another. */
  static String excess(double count, double base) {
    return String.format(Locale.ROOT, "%+.1f%%", Math.round(1000 * (count / base - 1)) / 10.0);
  }

  static String time(Figure nanos) {
    double median = nanos.median();
    double unit = median < 1e4 ? 1 : median < 1e6 ? 1e3 : 1e6;
    String shown = number(median / unit) + (unit == 1 ? " ns" : unit == 1e3 ? " µs" : " ms");
    return nanos.values().size() == 1
        ? shown
        : shown + range(nanos.min() / unit, nanos.max() / unit);
  }

  /** Shows how many times less the first time is, and the worst and best pairing of two forks. */
  static String ratio(Figure nanos, Figure other) {
    String shown = number(other.median() / nanos.median()) + "×";
    return nanos.values().size() == 1 && other.values().size() == 1
        ? shown
        : shown + range(other.min() / nanos.max(), other.max() / nanos.min());
  }

  /** As {@link #ratio}, and says if the peer wins, and if the forks leave the winner in doubt. */
  static String speedUp(Figure ours, Figure peer) {
    boolean loses = peer.median() < ours.median();
    boolean overlaps = ours.min() <= peer.max() && peer.min() <= ours.max();
    return ratio(ours, peer)
        + (loses ? " **peer wins**" : "")
        + (overlaps ? ", forks overlap" : "");
  }

  private static String range(double low, double high) {
    return " (" + number(low) + "–" + number(high) + ")";
  }
}
