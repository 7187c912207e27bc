package io.concurrentpq.examples.graph;

import io.concurrentpq.examples.io.BadInputException;
import io.concurrentpq.examples.io.Dialect;
import io.concurrentpq.examples.io.Lines;
import io.concurrentpq.examples.io.Row;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;

/** Finds a graph file's format from its first lines, and has that format's reader read it. */
public final class GraphReader {

  /** How their first lines start. */
  private static final List<Map.Entry<String, String>> UNREAD =
      List.of(
          Map.entry("(?s)<(\\?xml|!--).*<gexf.*|<gexf.*", "GEXF"),
          Map.entry("(?s)<(\\?xml|!--|graphml).*", "GraphML or other XML"),
          Map.entry("(?s)(strict\\s+)?(di)?graph(\\s+\\S+)?\\s*\\{.*", "Graphviz DOT"),
          Map.entry("(?s)graph\\s*(\\[.*)?|Creator\\s+\".*", "GML"),
          Map.entry("(?is)\\*(vertices|network)\\b.*", "Pajek"),
          Map.entry("(?s)[{\\[]\\s*([\"{\\[].*)?", "JSON"));

  private GraphReader() {}

  public static Reading read(Path file, Hints hints) {
    return read(file, hints, Dialect.UNSTATED);
  }

  public static Reading read(Path file, Hints hints, Dialect dialect) {
    try (Lines lines = Lines.open(file, dialect)) {
      Row row = new Row(lines);
      Format format = hints.format() == null ? recognise(file, lines, row, hints) : hints.format();
      if (!hints.columns().isEmpty() && format != Format.EDGES && format != Format.KONECT) {
        throw new BadInputException(file, "--columns is for tables, but this file is " + format);
      }
      Edges edges = new Edges(lines, row, hints);
      Graph graph =
          switch (format) {
            case DIMACS -> new DimacsReader(edges).read();
            case MATRIX_MARKET -> MatrixMarketReader.read(edges);
            case KONECT -> KonectReader.read(edges);
            case METIS -> new MetisReader(edges).read();
            case EDGES -> new TableReader(edges).read();
          };
      return edges.finish(format, graph);
    }
  }

  private static Format recognise(Path file, Lines lines, Row row, Hints hints) {
    if (lines.lookAhead(() -> lines.next() && MatrixMarketReader.isBanner(lines.start()))) {
      return Format.MATRIX_MARKET;
    } else if (lines.lookAhead(() -> lines.next() && KonectReader.isBanner(lines.start()))) {
      return Format.KONECT;
    }
    String start = lines.lookAhead(() -> row.next() ? lines.start() : "");
    for (Map.Entry<String, String> unread : UNREAD) {
      if (start.matches(unread.getKey())) {
        throw new BadInputException(
            file,
            "this is "
                + unread.getValue()
                + ", which is not read; export its edges as a CSV with source, target and weight");
      }
    }
    if (lines.lookAhead(() -> DimacsReader.recognises(lines, row))) {
      return Format.DIMACS;
    }
    return (hints.columns().isEmpty() && lines.lookAhead(() -> MetisReader.recognises(lines, row)))
        ? Format.METIS
        : Format.EDGES;
  }
}
