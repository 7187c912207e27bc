package io.concurrentpq.benchmarks.report;

import java.io.IOException;
import java.math.BigDecimal;
import java.math.MathContext;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collections;
import java.util.Locale;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** A Markdown page of tables and charts. */
final class Page {
  private final Path folder;
  private final StringBuilder text = new StringBuilder();

  Page(Path folder) {
    this.folder = folder;
  }

  /** Three significant digits, which is more than most of these figures deserve. */
  static String number(double value) {
    BigDecimal rounded = BigDecimal.valueOf(value).round(new MathContext(3)).stripTrailingZeros();
    return Math.abs(value) >= 1000
        ? String.format(Locale.ROOT, "%,d", rounded.longValue())
        : rounded.toPlainString();
  }

  static String time(double nanos) {
    double unit = unitFor(nanos);
    return number(nanos / unit) + (unit == 1 ? " ns" : unit == 1e3 ? " µs" : " ms");
  }

  static double unitFor(double nanos) {
    return nanos < 1e4 ? 1 : nanos < 1e6 ? 1e3 : 1e6;
  }

  void paragraph(String markdown) {
    text.append(text.isEmpty() ? "" : "\n").append(markdown).append('\n');
  }

  void table(String title, Object... columns) {
    paragraph("## " + title);
    text.append('\n');
    row(columns);
    row(Collections.nCopies(columns.length, "---").toArray());
  }

  void row(Object... cells) {
    text.append(
        Stream.of(cells)
            .map(cell -> cell instanceof Double value ? number(value) : cell.toString())
            .collect(Collectors.joining(" | ", "| ", " |\n")));
  }

  void chart(String file, Plot plot) throws IOException {
    plot.save(folder.resolve(file));
    paragraph("![" + plot.title() + "](" + file + ")");
  }

  void save(String file) throws IOException {
    Files.writeString(folder.resolve(file), text);
  }
}
