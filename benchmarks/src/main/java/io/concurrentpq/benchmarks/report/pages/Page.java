package io.concurrentpq.benchmarks.report.pages;

import io.concurrentpq.benchmarks.report.measure.Figure;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collections;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** A Markdown page of tables and charts. */
public final class Page {
  private final Path folder;
  private final StringBuilder text = new StringBuilder();

  public Page(Path folder) {
    this.folder = folder;
  }

  public void paragraph(String markdown) {
    text.append(text.isEmpty() ? "" : "\n").append(markdown).append('\n');
  }

  /** Starts a part of the page, with a few words on what it shows. */
  void section(String title, String explanation) {
    paragraph("## " + title);
    paragraph(explanation);
  }

  void table(Object... columns) {
    text.append('\n');
    row(columns);
    row(Collections.nCopies(columns.length, "---").toArray());
  }

  /** A {@link Figure} is shown as a time. */
  void row(Object... cells) {
    text.append(Stream.of(cells).map(Page::show).collect(Collectors.joining(" | ", "| ", " |\n")));
  }

  private static String show(Object cell) {
    if (cell instanceof Figure nanos) {
      return Format.time(nanos);
    }
    return cell instanceof Number value ? Format.number(value.doubleValue()) : cell.toString();
  }

  void chart(String file, Plot plot) throws IOException {
    plot.save(folder.resolve(file));
    paragraph("![" + plot.title() + "](" + file + ")");
  }

  public void save(String file) throws IOException {
    Files.writeString(folder.resolve(file), text);
  }
}
