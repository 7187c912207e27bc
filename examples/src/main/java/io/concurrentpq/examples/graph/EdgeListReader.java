package io.concurrentpq.examples.graph;

import io.concurrentpq.examples.io.Lines;
import io.concurrentpq.examples.io.Row;
import java.util.List;

/** Reads rows of {@code FROM TO} or {@code FROM TO WEIGHT}, under an optional header row. */
final class EdgeListReader {
  private static final String TAIL_NAMES = "(source|src|from|tail|start|origin)(node)?(id)?";
  private static final String HEAD_NAMES = "(target|dst|dest|destination|to|head|end)(node)?(id)?";
  private static final String WEIGHT_NAMES = "weight|cost|length|distance|dist|w";

  private EdgeListReader() {}

  /** Which fields hold what. {@code weight} is -1 if every arc weighs 1. */
  private record Columns(int count, int tail, int head, int weight) {}

  /** The row is on the file's first line. */
  static Graph read(Lines lines, Row row) {
    SparseArcs arcs = new SparseArcs(lines);
    List<String> header = row.skipHeader();
    if (row.count() == 0) {
      return arcs.toGraph();
    }
    Columns columns = columns(lines, row, header);
    String form = columns.count + " fields, as in the first row";
    do {
      row.expect(columns.count, form);
      arcs.add(
          row.whole(columns.tail, "vertex id", Long.MAX_VALUE),
          row.whole(columns.head, "vertex id", Long.MAX_VALUE),
          columns.weight < 0 ? 1 : row.whole(columns.weight, "weight", Long.MAX_VALUE));
    } while (row.next());
    return arcs.toGraph();
  }

  private static Columns columns(Lines lines, Row row, List<String> header) {
    int tail = Row.column(header, TAIL_NAMES);
    int head = Row.column(header, HEAD_NAMES);
    if (tail >= 0 && head >= 0) {
      int weight = Row.column(header, WEIGHT_NAMES);
      if (weight < 0 && header.size() == 3 && tail + head == 1) {
        weight = 2;
      } else if (weight < 0 && header.stream().filter(name -> !name.isEmpty()).count() > 2) {
        throw lines.error("cannot tell which column is the weight; name it 'weight'");
      }
      int needed = 1 + Math.max(weight, Math.max(tail, head));
      return new Columns(
          Math.min(header.size(), Math.max(needed, row.count())), tail, head, weight);
    }
    if (row.count() != 2) {
      row.expect(3, "'FROM TO' or 'FROM TO WEIGHT'");
    }
    return new Columns(row.count(), 0, 1, row.count() == 3 ? 2 : -1);
  }
}
