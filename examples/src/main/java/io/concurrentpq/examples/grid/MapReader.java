package io.concurrentpq.examples.grid;

import io.concurrentpq.examples.io.Dialect;
import io.concurrentpq.examples.io.Lines;
import io.concurrentpq.examples.io.Row;
import java.nio.file.Path;
import java.util.BitSet;

/**
 * Reads a Moving AI map: {@code type octile}, {@code height}, {@code width}, {@code map}, then
 * rows.
 */
public final class MapReader {

  private MapReader() {}

  public static Grid read(Path file) {
    return read(file, Dialect.UNSTATED);
  }

  public static Grid read(Path file, Dialect dialect) {
    try (Lines lines = Lines.open(file, dialect)) {
      Row row = new Row(lines);
      int width = 0;
      int height = 0;
      while (row.next() && !row.is(0, "map")) {
        if (row.count() == 2 && row.is(0, "width")) {
          width = (int) row.whole(1, "width", Grid.MAX_SIDE);
        } else if (row.count() == 2 && row.is(0, "height")) {
          height = (int) row.whole(1, "height", Grid.MAX_SIDE);
        } else if (row.count() != 2 || !row.is(0, "type") || !row.is(1, "octile")) {
          throw row.unexpected("'type octile', 'height N', 'width N' or 'map'");
        }
      }
      if (width == 0 || height == 0) {
        throw lines.error("a map starts with its height and width, each at least 1");
      } else if ((long) width * height > Grid.MAX_CELLS) {
        throw lines.error(
            width + " by " + height + " is over the limit of " + Grid.MAX_CELLS + " cells");
      }
      return readRows(lines, width, height);
    }
  }

  private static Grid readRows(Lines lines, int width, int height) {
    BitSet open = new BitSet();
    BitSet water = new BitSet();
    for (int y = 0; y < height; y++) {
      if (!lines.next()) {
        throw lines.error("the file is cut off after " + y + " of " + height + " rows");
      } else if (lines.length() != width) {
        throw lines.error("the row has " + lines.length() + " cells, but the width is " + width);
      }
      for (int x = 0; x < width; x++) {
        switch (lines.charAt(x)) {
          case '.', 'G', 'S' -> open.set(y * width + x);
          case 'W' -> water.set(y * width + x);
          case '@', 'O', 'T' -> {}
          default ->
              throw lines.error(
                  Lines.quote(lines.text(x, x + 1))
                      + " in column "
                      + (x + 1)
                      + " is not one of .GS@OTW");
        }
      }
    }
    if (lines.next()) {
      throw lines.error("there are more rows than the height of " + height);
    }
    open.or(water);
    return new Grid(width, height, open, water);
  }
}
