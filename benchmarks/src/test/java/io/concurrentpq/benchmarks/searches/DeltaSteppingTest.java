package io.concurrentpq.benchmarks.searches;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertSame;

import io.concurrentpq.examples.graph.Graph;
import io.concurrentpq.examples.graph.Graphs;
import io.concurrentpq.examples.graph.SequentialDijkstra;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.stream.IntStream;
import org.jgrapht.alg.shortestpath.DeltaSteppingShortestPath;
import org.jgrapht.util.ConcurrencyUtil;
import org.junit.jupiter.api.Test;

class DeltaSteppingTest {

  @Test
  void aVertexIsOneObjectAtTheEndsOfAllItsArcs() {
    JGraphTView view = new JGraphTView(Graphs.skewed(2000, 10_000, 1));
    Map<Integer, Integer> first = new HashMap<>();
    for (Integer arc : view.edgeSet()) {
      for (Integer end : List.of(view.getEdgeSource(arc), view.getEdgeTarget(arc))) {
        assertSame(first.computeIfAbsent(end, same -> same), end);
      }
    }
  }

  @Test
  void jgraphtFindsTheSameDistancesThroughTheView() {
    Graph graph = Graphs.skewed(2000, 10_000, 1);
    ThreadPoolExecutor pool = ConcurrencyUtil.createThreadPoolExecutor(2);
    try {
      var paths = new DeltaSteppingShortestPath<>(new JGraphTView(graph), 100, pool).getPaths(0);
      long sum =
          IntStream.range(0, graph.vertices())
              .mapToDouble(paths::getWeight)
              .filter(Double::isFinite)
              .mapToLong(Math::round)
              .sum();
      assertEquals(SequentialDijkstra.solve(graph, 0).sum().longValueExact(), sum);
    } finally {
      pool.shutdown();
    }
  }
}
