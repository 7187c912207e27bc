package io.concurrentpq.examples.graph;

import io.concurrentpq.examples.io.BadInputException;
import io.concurrentpq.examples.io.Lines;
import io.concurrentpq.examples.io.Row;
import java.util.HashSet;
import java.util.Set;
import java.util.stream.IntStream;

/**
 * Reads a METIS graph: {@code VERTICES EDGES [FLAGS [VERTEX_WEIGHTS]]}, and then a line for each
 * vertex that lists its neighbours, and is blank if it has none. The three digits of the flags say
 * whether a line starts with a size, whether weights of the vertex follow, and whether each
 * neighbour has an edge weight after it. Each edge stands at both of its ends.
 */
final class MetisReader {
  private final Edges edges;
  private final Lines lines;
  private final Row row;

  /** {@code leading} fields come before a line's neighbours, which take {@code step} each. */
  private record Header(int vertices, long arcs, int leading, int step) {
    static Header of(Lines lines, Row row) {
      if (row.count() < 2 || row.count() > 4) {
        throw row.unexpected("'VERTICES EDGES [FLAGS [VERTEX_WEIGHTS]]'");
      }
      int vertices = (int) row.whole(0, "number of vertices", ArcList.MAX_VERTICES);
      long edges = row.whole(1, "number of edges", ArcList.MAX_ARCS / 2);
      String flags = row.count() > 2 ? row.text(2) : "0";
      if (!flags.matches("[01]{1,3}")) {
        throw lines.error("the flags " + Lines.quote(flags) + " are not up to three digits 0 or 1");
      }
      int bits = Integer.parseInt(flags, 2);
      long weights = row.count() > 3 ? row.whole(3, "number of vertex weights", 1000) : 1;
      int leading = (bits >> 2) + ((bits & 2) == 0 ? 0 : (int) Math.max(weights, 1));
      return new Header(vertices, 2 * edges, leading, 1 + (bits & 1));
    }

    boolean fits(Row row) {
      return row.count() >= leading && (row.count() - leading) % step == 0;
    }
  }

  MetisReader(Edges edges) {
    this.edges = edges;
    this.lines = edges.lines;
    this.row = edges.row;
  }

  /** The format has no mark of its own, so the file must keep its rules as far as a look goes. */
  static boolean recognises(Lines lines, Row row) {
    if (!row.next() || !row.isSpaced() || !isDigits(row)) {
      return false;
    }
    int fields = row.count();
    Header header;
    try {
      header = Header.of(lines, row);
    } catch (BadInputException notMetis) {
      return false;
    }
    Set<Long> unanswered = new HashSet<>();
    boolean tabular = true;
    long arcs = 0;
    long vertex = 0;
    while (!lines.isPastHorizon() && row.nextEvenIfBlank()) {
      if (row.count() == 0 && vertex >= header.vertices) {
        continue;
      } else if (++vertex > header.vertices || !header.fits(row) || !isDigits(row)) {
        return false;
      }
      tabular &= row.count() == fields || row.count() == 0;
      for (int field = header.leading; field < row.count(); field += header.step, arcs++) {
        long other = row.digits(field);
        long edge = (Math.min(vertex, other) << 32) + Math.max(vertex, other);
        if (other > header.vertices
            || !(other > vertex ? unanswered.add(edge) : unanswered.remove(edge))) {
          return false;
        }
      }
    }
    boolean whole = lines.isPastHorizon() || (arcs == header.arcs && unanswered.isEmpty());
    if (tabular && whole && arcs > 0) {
      throw lines.error(
          "this reads both as a METIS graph and as a list of edges; pass --format metis or --format edges");
    }
    return !tabular;
  }

  private static boolean isDigits(Row row) {
    return IntStream.range(0, row.count()).allMatch(field -> row.digits(field) >= 0);
  }

  Graph read() {
    row.next();
    Header header = Header.of(lines, row);
    if (header.step == 2) {
      edges.weighBy("after each neighbour");
    }
    // The two arcs of an edge cancel out.
    long imbalance = 0;
    // An editor may have dropped the blank lines of the last vertices. The count of arcs tells.
    for (int vertex = 1; vertex <= header.vertices && row.nextEvenIfBlank(); vertex++) {
      if (!header.fits(row)) {
        throw row.unexpected("the fields that the flags in the first line announce");
      }
      for (int field = header.leading; field < row.count(); field += header.step) {
        int other = edges.fromOne(field, header.vertices);
        edges.addHalf(vertex, other, header.step == 2 ? field + 1 : Edges.NO_WEIGHT);
        imbalance += mix(vertex, other) - mix(other, vertex);
      }
    }
    if (row.next()) {
      throw lines.error(
          "there are more lines than the " + header.vertices + " vertices of this METIS graph");
    } else if (edges.arcs.size() != header.arcs) {
      throw lines.error(
          "read as METIS, the file is cut off or miscounted: its %d edges need %d neighbours, but it lists %d"
              .formatted(header.arcs / 2, header.arcs, edges.arcs.size()));
    } else if (imbalance != 0) {
      throw lines.error("an edge of this METIS graph is listed at only one of its ends");
    }
    return edges.arcs.toGraph(1, header.vertices);
  }

  private static long mix(int tail, int head) {
    long bits = (((long) tail << 32) + head) * 0x9e3779b97f4a7c15L;
    return (bits ^ (bits >>> 29)) * 0xbf58476d1ce4e5b9L;
  }
}
