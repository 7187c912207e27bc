package io.concurrentpq.examples.grid;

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

  private ScenarioReader() {}

  public static List<Scenario> read(Path file, Grid grid) {
    try (Lines lines = Lines.open(file)) {
      Row row = new Row(lines);
      if (row.next() && row.is(0, "version")) {
        row.next();
      }
      row.skipHeader(names -> false);
      List<Scenario> scenarios = new ArrayList<>();
      for (; row.count() > 0; row.next()) {
        if (scenarios.size() == MAX_SCENARIOS) {
          throw lines.error("there are more scenarios than the limit of " + MAX_SCENARIOS);
        }
        scenarios.add(scenario(lines, row, grid));
      }
      if (scenarios.isEmpty()) {
        throw lines.error("the file has no scenarios");
      }
      return scenarios;
    }
  }

  private static Scenario scenario(Lines lines, Row row, Grid grid) {
    row.expect(Math.max(row.count(), FIELDS), FORM);
    // Counted from the end, because the map's path may hold spaces.
    int first = row.count() - 7;
    long width = row.whole(first, "width", Integer.MAX_VALUE);
    long height = row.whole(first + 1, "height", Integer.MAX_VALUE);
    if (width != grid.width() || height != grid.height()) {
      throw lines.error(
          "the scenario is for another map: %d by %d, not %d by %d"
              .formatted(width, height, grid.width(), grid.height()));
    }
    return new Scenario(
        lines.number(),
        row.text(first - 1),
        cell(lines, row, first + 2, grid),
        cell(lines, row, first + 4, grid),
        row.decimal(first + 6, "length").doubleValue(),
        Math.max(0, new BigDecimal(row.text(first + 6).replace('−', '-')).scale()));
  }

  private static int cell(Lines lines, Row row, int field, Grid grid) {
    int x = (int) row.whole(field, "x", grid.width() - 1);
    int y = (int) row.whole(field + 1, "y", grid.height() - 1);
    if (!grid.isOpen(x, y)) {
      throw lines.error(
          "the cell at " + x + ", " + y + " is blocked, so the scenario is for another map");
    }
    return grid.cell(x, y);
  }
}
