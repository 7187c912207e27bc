package io.concurrentpq.examples.graph;

import io.concurrentpq.examples.io.Lines;
import io.concurrentpq.examples.io.Row;
import java.util.List;
import java.util.Locale;

/**
 * Reads a Matrix Market coordinate file: a banner, {@code ROWS COLUMNS ENTRIES}, and then {@code
 * ROW COLUMN VALUE} for each entry. That is an arc from its row to its column; in a symmetric
 * matrix, which lists one triangle, it goes both ways.
 */
final class MatrixMarketReader {
  private static final String BANNER =
      "'%%MatrixMarket matrix coordinate pattern|integer|real general|symmetric'";

  private MatrixMarketReader() {}

  /**
   * Generous, since a damaged banner must be refused, not taken for a comment above an edge list.
   */
  static boolean isBanner(String line) {
    return line.matches("(?is)\"?(%+\\s*MatrixMarket\\b|%%.*(MatrixMarket|matrix coordinate)).*");
  }

  static Graph read(Edges edges) {
    Lines lines = edges.lines;
    Row row = edges.row;
    List<String> banner = readBanner(edges);
    int fields = banner.get(3).equals("pattern") ? 2 : banner.get(3).equals("complex") ? 4 : 3;
    if (fields > 2) {
      edges.weighBy("3");
    }
    row.next();
    row.expect(3, "'ROWS COLUMNS ENTRIES'");
    int size = (int) row.whole(0, "number of rows", ArcList.MAX_VERTICES);
    long columns = row.whole(1, "number of columns", ArcList.MAX_VERTICES);
    long entries = row.whole(2, "number of entries", ArcList.MAX_ARCS);
    if (size != columns) {
      throw lines.error(
          "the matrix is %d by %d, and only a square one is a graph".formatted(size, columns));
    }
    boolean symmetric = !banner.get(4).equals("general");
    for (long read = 0; read < entries; read++) {
      if (!row.next()) {
        throw lines.error("the file is cut off after " + read + " of " + entries + " entries");
      }
      row.expect(fields, fields == 2 ? "'ROW COLUMN'" : "'ROW COLUMN VALUE'");
      edges.add(
          edges.fromOne(0, size),
          edges.fromOne(1, size),
          fields == 2 ? Edges.NO_WEIGHT : 2,
          symmetric);
    }
    if (row.next()) {
      throw lines.error("there are more entries than the " + entries + " that the file declares");
    }
    return edges.arcs.toGraph(1, size);
  }

  private static List<String> readBanner(Edges edges) {
    Lines lines = edges.lines;
    String line = lines.next() ? lines.start().toLowerCase(Locale.ROOT) : "";
    List<String> words = List.of(line.replaceFirst("^[%\"\\s]*", "").split("[^a-z-]+"));
    String kind = String.join(" ", words);
    if (kind.startsWith("matrixmarket matrix array")) {
      throw lines.error("this is a dense Matrix Market array; save it in coordinate form");
    } else if (!kind.matches(
        "matrixmarket matrix coordinate (pattern|integer|real|double|complex)"
            + " (general|symmetric|skew-symmetric|hermitian)")) {
      throw edges.row.unexpected(BANNER);
    } else if (kind.matches(".*(complex|skew).*") && !edges.hints.unweighted()) {
      throw lines.error(
          "a complex or skew-symmetric matrix has no lengths; --unweighted reads its pattern");
    }
    return words;
  }
}
