package io.concurrentpq.examples.graph;

import io.concurrentpq.examples.io.Lines;
import io.concurrentpq.examples.io.Row;
import java.util.List;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Reads a KONECT network: a comment that gives its direction and its kind of weights, and then
 * {@code FROM TO [WEIGHT [TIME]]} for each edge.
 */
final class KonectReader {
  private static final Pattern BANNER =
      Pattern.compile(
          "\"?%\\s*(sym|asym|bip)[\\s,;]+(unweighted|positive|dynamic|(multi)?(signed|(pos)?weighted))\\b.*");

  private KonectReader() {}

  static boolean isBanner(String line) {
    return BANNER.matcher(line.toLowerCase(Locale.ROOT)).matches();
  }

  static Graph read(Edges edges) {
    Lines lines = edges.lines;
    Row row = edges.row;
    Matcher banner = BANNER.matcher(lines.next() ? lines.start().toLowerCase(Locale.ROOT) : "");
    if (!banner.matches()) {
      throw row.unexpected("a KONECT header, such as '% sym unweighted'");
    } else if (banner.group(1).equals("bip")) {
      throw lines.error(
          "a bipartite KONECT network numbers each side from 1, so an id names two vertices;"
              + " give the sides different ids, and pass --format edges --undirected");
    } else if (banner.group(2).equals("dynamic")) {
      throw lines.error(
          "a dynamic KONECT network lists edges that come and go; keep those of one time,"
              + " and pass --format edges");
    }
    // Without weights, a third column says how often the edge occurs.
    boolean weighted = !banner.group(2).matches("unweighted|positive");
    List<String> chosen = edges.hints.columns();
    Columns columns =
        chosen.isEmpty()
            ? new Columns(0, 1, weighted ? 2 : Edges.NO_WEIGHT, List.of())
            : Columns.chosen(lines, chosen, List.of());
    columns.report(edges);
    int fewest = columns.needed(edges.hints);
    boolean symmetric = banner.group(1).equals("sym");
    VertexIds ids = new VertexIds(lines, edges.warnings);
    while (row.next()) {
      if (row.count() < fewest || row.count() > 4 || !row.looksNumeric(0) || !row.looksNumeric(1)) {
        throw row.unexpected(fewest > 2 ? "'FROM TO WEIGHT'" : "'FROM TO'");
      }
      edges.add(
          ids.of(row, columns.tail()), ids.of(row, columns.head()), columns.weight(), symmetric);
    }
    return ids.toGraph(edges.arcs);
  }
}
