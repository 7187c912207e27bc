package io.concurrentpq.examples.graph;

import java.math.BigDecimal;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntUnaryOperator;
import java.util.stream.LongStream;
import org.jspecify.annotations.Nullable;

/** Collects arcs in any order. It grows with what is added, never with what a header claims. */
final class ArcList {
  static final int MAX_VERTICES = 100_000_000;
  static final int MAX_ARCS = 500_000_000;

  private int[] tails = new int[1024];
  private int[] heads = new int[1024];
  private long[] weights = new long[1024];
  private int size;

  /** The weights that are not whole, by arc. Empty if all are. */
  private @Nullable BigDecimal[] fractional = {};

  int size() {
    return size;
  }

  void add(int tail, int head, long weight) {
    if (size == tails.length) {
      tails = Arrays.copyOf(tails, 2 * size);
      heads = Arrays.copyOf(heads, 2 * size);
      weights = Arrays.copyOf(weights, 2 * size);
    }
    tails[size] = tail;
    heads[size] = head;
    weights[size++] = weight;
  }

  void add(int tail, int head, BigDecimal weight) {
    add(tail, head, 0);
    if (fractional.length < size) {
      fractional = Arrays.copyOf(fractional, tails.length);
    }
    fractional[size - 1] = weight;
  }

  /**
   * Builds a graph whose vertices were added under their ids, which run up from {@code firstId}.
   */
  Graph toGraph(int firstId, int vertices) {
    return toGraph(
        LongStream.range(firstId, (long) firstId + vertices).toArray(),
        List.of(),
        id -> id - firstId);
  }

  /** Builds a graph, given its ascending ids and the vertex for each number that was added. */
  Graph toGraph(long[] ids, List<String> names, IntUnaryOperator vertexOf) {
    int[] firstArc = new int[ids.length + 1];
    for (int arc = 0; arc < size; arc++) {
      firstArc[vertexOf.applyAsInt(tails[arc])]++;
    }
    for (int vertex = 1; vertex < firstArc.length; vertex++) {
      firstArc[vertex] += firstArc[vertex - 1];
    }
    int[] sortedHeads = new int[size];
    long[] sortedWeights = new long[size];
    BigDecimal[] decimals = new BigDecimal[fractional.length == 0 ? 0 : size];
    for (int arc = size - 1; arc >= 0; arc--) {
      int position = --firstArc[vertexOf.applyAsInt(tails[arc])];
      sortedHeads[position] = vertexOf.applyAsInt(heads[arc]);
      sortedWeights[position] = weights[arc];
      if (decimals.length > 0) {
        BigDecimal fraction = arc < fractional.length ? fractional[arc] : null;
        decimals[position] = fraction == null ? BigDecimal.valueOf(weights[arc]) : fraction;
      }
    }
    return new Graph(firstArc, sortedHeads, sortedWeights, decimals, ids, names);
  }
}
