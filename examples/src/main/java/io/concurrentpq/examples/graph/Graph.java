package io.concurrentpq.examples.graph;

import io.concurrentpq.examples.io.Dialect;
import io.concurrentpq.examples.io.Spelling;
import java.math.BigDecimal;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/** A directed graph in compressed rows. Vertices count from 0, in the order of their ids. */
public final class Graph {
  private final int[] firstArc;
  private final int[] heads;
  private final long[] weights;

  /** If any weight is not whole, these stand in for {@link #weights}. Otherwise there are none. */
  private final BigDecimal[] decimals;

  /** Named vertices come first, under negative ids. */
  private final long[] ids;

  private final List<String> names;

  Graph(
      int[] firstArc,
      int[] heads,
      long[] weights,
      BigDecimal[] decimals,
      long[] ids,
      List<String> names) {
    this.firstArc = firstArc;
    this.heads = heads;
    this.weights = weights;
    this.decimals = decimals;
    this.ids = ids;
    this.names = names;
  }

  static long idOfName(int index) {
    return Long.MIN_VALUE + index;
  }

  public int vertices() {
    return ids.length;
  }

  public int arcs() {
    return heads.length;
  }

  /** Returns the vertex's id or name, as its file spells it. */
  public String label(int vertex) {
    return isNamed(vertex) ? names.get(vertex) : Long.toString(ids[vertex]);
  }

  /** Returns the vertex with this id or name, or a negative number. */
  public int vertex(String label) {
    return vertex(label, Dialect.UNSTATED);
  }

  /** As {@link #vertex(String)}, for a label that is spelled as in a file of this dialect. */
  public int vertex(String label, Dialect dialect) {
    String folded = Spelling.fold(label);
    long id = VertexIds.parse(folded, dialect.decimalSign());
    if (id >= 0) {
      return Arrays.binarySearch(ids, id);
    }
    return IntStream.range(0, names.size())
        .filter(vertex -> Spelling.fold(names.get(vertex)).equals(folded))
        .findFirst()
        .orElse(-1);
  }

  boolean isNamed(int vertex) {
    return vertex < names.size();
  }

  boolean hasDecimals() {
    return decimals.length > 0;
  }

  /** Returns this graph with every arc weighing 1. */
  public Graph unweighted() {
    long[] ones = new long[weights.length];
    Arrays.fill(ones, 1);
    return new Graph(firstArc, heads, ones, new BigDecimal[0], ids, names);
  }

  /** The arcs that leave {@code v} run from {@code firstArc(v)} up to {@code firstArc(v + 1)}. */
  public int firstArc(int vertex) {
    return firstArc[vertex];
  }

  public int head(int arc) {
    return heads[arc];
  }

  BigDecimal decimal(int arc) {
    return hasDecimals() ? decimals[arc] : BigDecimal.valueOf(weights[arc]);
  }

  public long weight(int arc) {
    return weights[arc];
  }
}
