package io.concurrentpq.examples.graph;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.BufferedWriter;
import java.io.IOException;
import java.io.OutputStream;
import java.io.OutputStreamWriter;
import java.io.Writer;
import java.math.BigDecimal;
import java.util.Arrays;
import java.util.Comparator;
import java.util.Objects;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The result of a shortest-path search. */
public final class Distances {
  static final long UNREACHED = Long.MAX_VALUE;

  private final Graph graph;
  private final int source;
  private final IntFunction<@Nullable BigDecimal> distances;
  private final long deleteMins;

  /** A vertex that was not reached has no distance. */
  Distances(Graph graph, int source, IntFunction<@Nullable BigDecimal> distances, long deleteMins) {
    this.graph = graph;
    this.source = source;
    this.distances = distances;
    this.deleteMins = deleteMins;
  }

  Distances(Graph graph, int source, long[] whole, long deleteMins) {
    this(
        graph,
        source,
        vertex -> whole[vertex] == UNREACHED ? null : BigDecimal.valueOf(whole[vertex]),
        deleteMins);
  }

  /** Returns the length of a path and one more arc, or {@link #UNREACHED} if that overflows. */
  static long extend(long distance, long weight) {
    return weight >= UNREACHED - distance ? UNREACHED : distance + weight;
  }

  public long reached() {
    return finite().count();
  }

  public BigDecimal max() {
    return plain(finite().reduce(BigDecimal.ZERO, BigDecimal::max));
  }

  /**
   * Returns the sum over the reached vertices.
   *
   * @throws ArithmeticException if the weights are whole, and the sum or a vertex's distance does
   *     not fit a long
   */
  public BigDecimal sum() {
    BigDecimal sum = finite().reduce(BigDecimal.ZERO, BigDecimal::add);
    IntStream.range(0, graph.vertices())
        .filter(vertex -> distances.apply(vertex) != null)
        .forEach(this::requireNeighboursReached);
    if (!graph.hasDecimals() && sum.compareTo(BigDecimal.valueOf(Long.MAX_VALUE)) > 0) {
      throw new ArithmeticException("the sum of the distances overflows 64 bits");
    }
    return plain(sum);
  }

  public long deleteMins() {
    return deleteMins;
  }

  /** Returns the deletes beyond the one that each reached vertex needs. */
  public long wastedWork() {
    return deleteMins - reached();
  }

  public boolean sameAs(Distances other) {
    Comparator<@Nullable BigDecimal> order = Comparator.nullsLast(BigDecimal::compareTo);
    return IntStream.range(0, graph.vertices())
        .allMatch(
            vertex -> order.compare(distances.apply(vertex), other.distances.apply(vertex)) == 0);
  }

  /** Writes a row for each vertex. What does not exist is an empty cell. */
  public void writeCsv(OutputStream out) throws IOException {
    int[] predecessors = predecessors();
    Writer csv = new BufferedWriter(new OutputStreamWriter(out, UTF_8));
    csv.write("vertex,distance,predecessor\n");
    for (int vertex = 0; vertex < graph.vertices(); vertex++) {
      BigDecimal distance = distances.apply(vertex);
      String predecessor = predecessors[vertex] < 0 ? "" : cell(predecessors[vertex]);
      String shown = distance == null ? "" : plain(distance).toPlainString();
      csv.write(cell(vertex) + "," + shown + "," + predecessor + "\n");
    }
    csv.flush();
  }

  /** An apostrophe keeps a spreadsheet from taking a name for a formula, a number or a date. */
  private String cell(int vertex) {
    String label = graph.label(vertex);
    if (!graph.isNamed(vertex)) {
      return label;
    }
    String text = Character.isLetter(label.codePointAt(0)) ? label : "'" + label;
    return text.matches("[^,;\"\\t\\n]*") ? text : '"' + text.replace("\"", "\"\"") + '"';
  }

  private static BigDecimal plain(BigDecimal number) {
    return number.scale() > 0 ? number.stripTrailingZeros() : number;
  }

  private boolean isTight(int tail, int arc) {
    BigDecimal near = distances.apply(tail);
    BigDecimal far = distances.apply(graph.head(arc));
    return near != null && far != null && near.add(graph.decimal(arc)).compareTo(far) == 0;
  }

  /**
   * A search over the tight arcs gives one tree whatever the thread timing, and no zero-weight
   * cycle.
   */
  private int[] predecessors() {
    int[] predecessors = new int[graph.vertices()];
    Arrays.fill(predecessors, -1);
    int[] found = new int[graph.vertices()];
    found[0] = source;
    for (int next = 0, count = 1; next < count; next++) {
      int tail = found[next];
      for (int arc = graph.firstArc(tail); arc < graph.firstArc(tail + 1); arc++) {
        int head = graph.head(arc);
        if (head != source && predecessors[head] < 0 && isTight(tail, arc)) {
          predecessors[head] = tail;
          found[count++] = head;
        }
      }
    }
    return predecessors;
  }

  private void requireNeighboursReached(int vertex) {
    for (int arc = graph.firstArc(vertex); arc < graph.firstArc(vertex + 1); arc++) {
      if (distances.apply(graph.head(arc)) == null) {
        throw new ArithmeticException(
            "the distance to vertex " + graph.label(graph.head(arc)) + " overflows 64 bits");
      }
    }
  }

  private Stream<BigDecimal> finite() {
    return IntStream.range(0, graph.vertices()).mapToObj(distances).filter(Objects::nonNull);
  }
}
