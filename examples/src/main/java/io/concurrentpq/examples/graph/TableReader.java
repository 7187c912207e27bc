package io.concurrentpq.examples.graph;

import io.concurrentpq.examples.io.Lines;
import io.concurrentpq.examples.io.Row;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Reads a row for each edge, under an optional title and header: SNAP lists, Gephi's CSV and kin.
 */
final class TableReader {

  /** The seconds of Unix time from 1989 to 2039. */
  private static final long EARLIEST_TIME = 600_000_000;

  private static final long LATEST_TIME = 2_200_000_000L;

  /** In fewer rows, numbers of that size are as likely to be weights. */
  private static final int TELLING_ROWS = 8;

  private final Edges edges;
  private final Lines lines;
  private final Row row;
  private final Hints hints;
  private final VertexIds ids;

  /** The rows of words above the first with a number, which may be titles, a header, or names. */
  private final List<WordRow> wordRows = new ArrayList<>();

  private record WordRow(long line, List<String> words) {}

  TableReader(Edges edges) {
    this.edges = edges;
    this.lines = edges.lines;
    this.row = edges.row;
    this.hints = edges.hints;
    this.ids = new VertexIds(lines, edges.warnings);
  }

  Graph read() {
    boolean undirected = lines.lookAhead(this::saysUndirected);
    row.allowSpacesBetweenTabs();
    row.allowLineBreaksInQuotes();
    Columns columns = findColumns();
    columns.report(edges);
    List<String> header = columns.header();
    if (!header.isEmpty() && columns.weight() != Edges.NO_WEIGHT) {
      // The first row sets the width, and a cell such as "1 500" must not widen it.
      row.fitHeader(columns.needed(hints), header.size());
    }
    int type = header.indexOf("type");
    int fewest = Math.max(header.isEmpty() ? row.count() : 0, columns.needed(hints));
    int most = Math.max(fewest, Math.max(header.size(), row.count()));
    boolean timesOnly = hints.columns().isEmpty() && header.isEmpty() && !hints.unweighted();
    long rows = 0;
    for (row.keepSeparator(); row.count() > 0; row.next(), rows++) {
      if (!header.isEmpty()) {
        row.fitHeader(fewest, most);
      }
      row.keepEmptyFields(fewest);
      if (row.count() < fewest || row.count() > most) {
        throw row.unexpected(most + " fields, as in the first row");
      }
      long weight = (columns.weight() < 0 || !timesOnly) ? 0 : row.digits(columns.weight());
      timesOnly &= weight >= EARLIEST_TIME && weight <= LATEST_TIME;
      boolean mutual =
          type >= 0 && type < row.count() && (row.is(type, "undirected") || row.is(type, "mutual"));
      edges.add(
          ids.of(row, columns.tail()),
          ids.of(row, columns.head()),
          columns.weight(),
          undirected || mutual);
    }
    if (timesOnly && rows >= TELLING_ROWS) {
      throw lines.error(
          "the third column looks like timestamps; pass --unweighted, or --columns 1,2,3 if they are weights");
    }
    // Above numbered vertices, words are a title or a header. Among names they are an edge.
    boolean named = ids.hasNames() || rows == 0;
    for (WordRow early : wordRows) {
      List<String> words = early.words;
      if (named && words.size() >= columns.needed(hints) && words.size() <= Math.max(most, 2)) {
        edges.add(
            ids.of(words.get(columns.tail()), early.line),
            ids.of(words.get(columns.head()), early.line),
            Edges.NO_WEIGHT,
            undirected);
      }
    }
    return ids.toGraph(edges.arcs);
  }

  /** SNAP's undirected graphs say so in a comment, and list each edge once. */
  private boolean saysUndirected() {
    while (lines.next() && lines.charAt(0) == '#' && !lines.isPastHorizon()) {
      if (lines.start().matches("(?is)#\\s*undirected (graph|network)\\b.*")) {
        return true;
      }
    }
    return false;
  }

  /** Moves to the first row after the header. */
  private Columns findColumns() {
    List<String> chosen = hints.columns();
    List<String> header = List.of();
    for (row.next(); row.count() > 0 && wordRows.size() < Row.MAX_HEADER_ROWS && row.isWords(); ) {
      header = row.names();
      if (isHeader(header)) {
        wordRows.clear();
        Columns named = chosen.isEmpty() ? Columns.named(lines, header, hints) : null;
        row.keepSeparator();
        row.next();
        return named != null ? named : Columns.chosen(lines, chosen, header);
      }
      wordRows.add(
          new WordRow(
              lines.number(), IntStream.range(0, row.count()).mapToObj(row::text).toList()));
      row.next();
    }
    if (header.size() == 3) {
      // These may be a header's names in another language, above a weight such as "1 500".
      row.fitHeader(3, 3);
    }
    int fields = row.count() == 0 ? header.size() : row.count();
    if (row.count() == 1 || row.count() > Row.MAX_COLUMNS) {
      throw row.unexpected("'FROM TO' or 'FROM TO WEIGHT'");
    }
    header = header.size() == fields ? header : List.of();
    if (chosen.isEmpty()
        && fields == 2
        && header.indexOf("weight") == 1
        && row.count() == 2
        && row.looksNumeric(1)) {
      throw lines.error("the header names a weight and only one end; add the other end's column");
    }
    Columns columns =
        chosen.isEmpty()
            ? Columns.byPosition(lines, header, fields)
            : Columns.chosen(lines, chosen, header);
    boolean numbersBesideEnds =
        IntStream.range(0, row.count())
            .anyMatch(
                field ->
                    field != columns.tail() && field != columns.head() && row.looksNumeric(field));
    if (numbersBesideEnds || (columns.weight() >= 0 && !hints.unweighted())) {
      // Where a row needs a number, words are no edge.
      wordRows.clear();
    }
    return columns;
  }

  private boolean isHeader(List<String> names) {
    List<String> wanted = hints.columns().stream().filter(one -> !Columns.isNumber(one)).toList();
    return wanted.isEmpty()
        ? Columns.namesEnds(names)
        : wanted.stream().allMatch(one -> names.contains(Row.name(one)));
  }
}
