package io.concurrentpq.benchmarks.searches;

import io.concurrentpq.examples.graph.Graph;
import java.util.AbstractSet;
import java.util.Arrays;
import java.util.Iterator;
import java.util.Set;
import java.util.Spliterator;
import java.util.stream.IntStream;
import org.jgrapht.graph.DirectedWeightedPseudograph;
import org.jgrapht.graph.GraphDelegator;

/**
 * Lets JGraphT's searches read the same compressed rows as ours. Its own graphs of objects would
 * add a hash look-up to every step, and the large ones would not fit the heap. Only what a search
 * calls is overridden.
 */
@SuppressWarnings("serial")
final class JGraphTView extends GraphDelegator<Integer, Integer> {
  private final Graph graph;
  private final int[] tails;

  /** JGraphT locks a vertex to relax it, so each must be one object. */
  private final Integer[] vertices;

  JGraphTView(Graph graph) {
    super(new DirectedWeightedPseudograph<>(Integer.class));
    this.graph = graph;
    vertices = IntStream.range(0, graph.vertices()).boxed().toArray(Integer[]::new);
    tails = new int[graph.arcs()];
    for (int vertex = 0; vertex < graph.vertices(); vertex++) {
      Arrays.fill(tails, graph.firstArc(vertex), graph.firstArc(vertex + 1), vertex);
    }
  }

  @Override
  public Set<Integer> vertexSet() {
    return new Range(0, graph.vertices());
  }

  @Override
  public boolean containsVertex(Integer vertex) {
    return vertex >= 0 && vertex < graph.vertices();
  }

  @Override
  public Set<Integer> edgeSet() {
    return new Range(0, graph.arcs());
  }

  @Override
  public Set<Integer> outgoingEdgesOf(Integer vertex) {
    return new Range(graph.firstArc(vertex), graph.firstArc(vertex + 1));
  }

  @Override
  public int outDegreeOf(Integer vertex) {
    return outgoingEdgesOf(vertex).size();
  }

  @Override
  public Integer getEdgeSource(Integer arc) {
    return vertices[tails[arc]];
  }

  @Override
  public Integer getEdgeTarget(Integer arc) {
    return vertices[graph.head(arc)];
  }

  @Override
  public double getEdgeWeight(Integer arc) {
    return (double) graph.weight(arc);
  }

  private static final class Range extends AbstractSet<Integer> {
    private final int from;
    private final int to;

    Range(int from, int to) {
      this.from = from;
      this.to = to;
    }

    @Override
    public int size() {
      return to - from;
    }

    @Override
    public Spliterator<Integer> spliterator() {
      return IntStream.range(from, to).spliterator();
    }

    @Override
    public Iterator<Integer> iterator() {
      return new Iterator<>() {
        private int next = from;

        @Override
        public boolean hasNext() {
          return next < to;
        }

        @Override
        public Integer next() {
          return next++;
        }
      };
    }
  }
}
