package io.concurrentpq.examples.grid;

import io.concurrentpq.examples.io.Dialect;
import io.concurrentpq.examples.io.Lines;
import io.concurrentpq.examples.io.Row;
import java.math.BigDecimal;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/** Reads Moving AI scenarios, and checks that they fit the map. */
public final class ScenarioReader {
  private static final String FORM =
      "'BUCKET MAP WIDTH HEIGHT START_X START_Y GOAL_X GOAL_Y LENGTH'";
  private static final int FIELDS = 9;
  private static final int MAX_SCENARIOS = 10_000_000;

  /** What a header may call the columns after the bucket, in their usual order. */
  private static final List<String> NAMES =
      List.of(
          "map(name|file)?",
          "(map)?width",
          "(map)?height",
          "s(tart)?x",
          "s(tart)?y",
          "g(oal)?x",
          "g(oal)?y",
          "(optimal)?(length|distance|cost)");

  private ScenarioReader() {}

  public static List<Scenario> read(Path file, Grid grid) {
    return read(file, grid, Dialect.UNSTATED);
  }

  public static List<Scenario> read(Path file, Grid grid, Dialect dialect) {
    try (Lines lines = Lines.open(file, dialect)) {
      Row row = new Row(lines);
      row.allowLineBreaksInQuotes();
      if (row.next() && row.is(0, "version")) {
        row.next();
      }
      List<String> header = row.skipHeader(names -> false);
      int[] named = new int[NAMES.size()];
      int needed = 0;
      for (int i = 0; i < named.length && needed <= header.size(); i++) {
        named[i] = header.isEmpty() ? -1 : Row.column(header, NAMES.get(i));
        needed = named[i] < 0 ? Integer.MAX_VALUE : Math.max(needed, named[i] + 1);
      }
      List<Scenario> scenarios = new ArrayList<>();
      for (; row.count() > 0; row.next()) {
        if (scenarios.size() == MAX_SCENARIOS) {
          throw lines.error("there are more scenarios than the limit of " + MAX_SCENARIOS);
        }
        row.keepEmptyFields(needed <= header.size() ? needed : 0);
        boolean fitsHeader = row.count() >= needed && row.count() <= header.size();
        scenarios.add(scenario(lines, row, fitsHeader ? named : byPosition(row), grid));
      }
      if (scenarios.isEmpty()) {
        throw lines.error("the file has no scenarios");
      }
      return scenarios;
    }
  }

  /** Counts from the end, because the map's path may hold spaces. */
  private static int[] byPosition(Row row) {
    row.expect(Math.max(row.count(), FIELDS), FORM);
    int[] fields = new int[NAMES.size()];
    for (int i = 0; i < fields.length; i++) {
      fields[i] = row.count() - fields.length + i;
    }
    return fields;
  }

  /** The fields are in the order of {@link #NAMES}. */
  private static Scenario scenario(Lines lines, Row row, int[] fields, Grid grid) {
    long width = row.whole(fields[1], "width", Integer.MAX_VALUE);
    long height = row.whole(fields[2], "height", Integer.MAX_VALUE);
    if (width != grid.width() || height != grid.height()) {
      throw lines.error(
          "the scenario is for another map: %d by %d, not %d by %d"
              .formatted(width, height, grid.width(), grid.height()));
    }
    int start = cell(lines, row, fields[3], fields[4], grid);
    int goal = cell(lines, row, fields[5], fields[6], grid);
    BigDecimal length = row.asWritten(fields[7], "length");
    return new Scenario(
        lines.number(),
        row.text(fields[0]),
        start,
        goal,
        length.doubleValue(),
        Math.max(0, length.scale()));
  }

  private static int cell(Lines lines, Row row, int xField, int yField, Grid grid) {
    int x = (int) row.whole(xField, "x", grid.width() - 1);
    int y = (int) row.whole(yField, "y", grid.height() - 1);
    if (!grid.isOpen(x, y)) {
      throw lines.error(
          "the cell at " + x + ", " + y + " is blocked, so the scenario is for another map");
    }
    return grid.cell(x, y);
  }
}
