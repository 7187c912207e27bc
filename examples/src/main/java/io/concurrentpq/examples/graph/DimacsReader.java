package io.concurrentpq.examples.graph;

import io.concurrentpq.examples.io.Lines;
import io.concurrentpq.examples.io.Row;
import java.util.Locale;
import java.util.Map;

/**
 * Reads DIMACS: {@code a FROM TO WEIGHT} lines, with or without {@code p sp VERTICES ARCS} before
 * them; or undirected {@code e FROM TO} lines after {@code p edge VERTICES EDGES}.
 */
final class DimacsReader {
  private static final Map<String, String> OTHER_PROBLEMS =
      Map.of(
          "max", "a maximum-flow problem",
          "min", "a minimum-cost flow problem",
          "asn", "an assignment problem",
          "cnf", "a satisfiability problem",
          "aux", "a file of coordinates or queries");

  private final Edges edges;
  private final Lines lines;
  private final Row row;

  DimacsReader(Edges edges) {
    this.edges = edges;
    this.lines = edges.lines;
    this.row = edges.row;
  }

  /** A table's header or names may start with a c too, so the line after the comments decides. */
  static boolean recognises(Lines lines, Row row) {
    if (!row.next()) {
      return false;
    }
    boolean plainComment =
        row.isSpaced() && row.is(0, "c") && (row.count() < 2 || !row.looksNumeric(row.count() - 1));
    while (isComment(row) && !lines.isPastHorizon()) {
      row.next();
    }
    if (row.count() == 0 || isComment(row)) {
      return plainComment;
    }
    return row.count() >= 4
        && (row.is(0, "a") ? row.looksNumeric(1) : row.is(0, "p") && isProblem(row));
  }

  private static boolean isProblem(Row row) {
    return !row.looksNumeric(1) && row.looksNumeric(row.count() - 1);
  }

  private static boolean isComment(Row row) {
    return row.count() > 0 && !row.is(0, "a") && row.text(0).regionMatches(true, 0, "c", 0, 1);
  }

  Graph read() {
    if (!next()) {
      throw lines.error("the file has no arcs");
    } else if (row.is(0, "p")) {
      return readDeclared();
    }
    VertexIds ids = new VertexIds(lines, edges.warnings);
    edges.weighBy("4");
    do {
      expectArc();
      id(1, Long.MAX_VALUE);
      id(2, Long.MAX_VALUE);
      edges.add(ids.of(row, 1), ids.of(row, 2), 3, false);
    } while (next());
    return ids.toGraph(edges.arcs);
  }

  private Graph readDeclared() {
    String problem = row.count() > 1 ? row.text(1).toLowerCase(Locale.ROOT) : "";
    if (OTHER_PROBLEMS.containsKey(problem)) {
      throw lines.error(
          "this is "
              + OTHER_PROBLEMS.get(problem)
              + " ('p "
              + problem
              + "'), which has no arc lengths; use a 'p sp' or 'p edge' file");
    }
    boolean undirected = problem.matches("edges?|col");
    row.expect(4, "'p sp VERTICES ARCS'");
    int vertices = (int) row.whole(2, "number of vertices", ArcList.MAX_VERTICES);
    long declared = row.whole(3, "number of arcs", ArcList.MAX_ARCS);
    long read = 0;
    int fields = 0;
    boolean hasZero = false;
    boolean hasTop = false;
    while (next()) {
      if (undirected && row.is(0, "n")) {
        // A vertex's weight, which no path has a use for.
        lines.skip();
        continue;
      }
      fields = undirected ? expectEdge(fields) : expectArc();
      int tail = (int) id(1, vertices);
      int head = (int) id(2, vertices);
      hasZero |= tail == 0 || head == 0;
      hasTop |= tail == vertices || head == vertices;
      if (hasZero && hasTop) {
        throw lines.error(
            "ids run from 0 to %d, but the p line declares %d vertices"
                .formatted(vertices, vertices));
      } else if (read++ == declared) {
        throw lines.error("there are more arcs than the " + declared + " that the p line declares");
      }
      edges.add(tail, head, fields == 4 ? 3 : Edges.NO_WEIGHT, undirected);
    }
    // Some colouring files count each edge from both of its ends.
    if (read < declared && !(undirected && 2 * read == declared)) {
      throw lines.error("the file is cut off after " + read + " of " + declared + " arcs");
    } else if (fields == 4) {
      edges.weighBy("4");
    }
    return edges.arcs.toGraph(hasZero ? 0 : 1, vertices);
  }

  private boolean next() {
    while (row.next()) {
      if (!isComment(row)) {
        return true;
      }
      lines.skip();
    }
    return false;
  }

  private int expectArc() {
    if (row.count() != 4 || !row.is(0, "a")) {
      throw row.unexpected("'a FROM TO WEIGHT'");
    }
    return 4;
  }

  /** Returns the number of fields, which the first edge settles. */
  private int expectEdge(int fields) {
    int expected = (fields == 0 && row.count() == 4) ? 4 : Math.max(fields, 3);
    if (row.count() != expected || !row.is(0, "e")) {
      throw row.unexpected(expected == 3 ? "'e FROM TO'" : "'e FROM TO WEIGHT'");
    }
    return expected;
  }

  private long id(int field, long limit) {
    return row.whole(field, "vertex id", limit);
  }
}
