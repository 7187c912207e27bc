package io.concurrentpq.examples.graph;

import io.concurrentpq.examples.io.Lines;
import io.concurrentpq.examples.io.Row;

/** Reads {@code a FROM TO WEIGHT} lines, with or without {@code p sp VERTICES ARCS} before them. */
final class DimacsReader {
  private final Lines lines;
  private final Row row;

  /** The row is on the file's first line. */
  DimacsReader(Lines lines, Row row) {
    this.lines = lines;
    this.row = row;
  }

  static boolean recognises(Row row) {
    return isComment(row)
        || row.is(0, "p")
        || (row.is(0, "a") && row.count() > 1 && row.looksNumeric(1));
  }

  // A comment may have commas, in which case its first field is more than the letter.
  private static boolean isComment(Row row) {
    return !row.is(0, "a") && row.text(0).matches("(?is)c([\\s-].*)?");
  }

  Graph read() {
    if (isComment(row) && !next()) {
      throw lines.error("the file has no arcs");
    }
    if (row.is(0, "p")) {
      return readDeclared();
    }
    SparseArcs arcs = new SparseArcs(lines);
    do {
      expectArc();
      arcs.add(id(1, Long.MAX_VALUE), id(2, Long.MAX_VALUE), weight());
    } while (next());
    return arcs.toGraph();
  }

  private Graph readDeclared() {
    row.expect(4, "'p sp VERTICES ARCS'");
    int vertices = (int) row.whole(2, "number of vertices", ArcList.MAX_VERTICES);
    long declaredArcs = row.whole(3, "number of arcs", ArcList.MAX_ARCS);
    ArcList arcs = new ArcList();
    boolean hasZero = false;
    boolean hasTop = false;
    while (next()) {
      expectArc();
      int tail = (int) id(1, vertices);
      int head = (int) id(2, vertices);
      hasZero |= tail == 0 || head == 0;
      hasTop |= tail == vertices || head == vertices;
      if (hasZero && hasTop) {
        throw lines.error(
            "ids run from 0 to "
                + vertices
                + ", but the p line declares "
                + vertices
                + " vertices");
      } else if (arcs.size() == declaredArcs) {
        throw lines.error(
            "there are more arcs than the " + declaredArcs + " that the p line declares");
      }
      arcs.add(tail, head, weight());
    }
    if (arcs.size() < declaredArcs) {
      throw lines.error(
          "the file is cut off after " + arcs.size() + " of " + declaredArcs + " arcs");
    }
    return arcs.toGraph(hasZero ? 0 : 1, vertices);
  }

  private boolean next() {
    while (row.next()) {
      if (!isComment(row)) {
        return true;
      }
    }
    return false;
  }

  private void expectArc() {
    if (row.count() != 4 || !row.is(0, "a")) {
      throw row.unexpected("'a FROM TO WEIGHT'");
    }
  }

  private long id(int field, long limit) {
    return row.whole(field, "vertex id", limit);
  }

  private long weight() {
    return row.whole(3, "weight", Long.MAX_VALUE);
  }
}
