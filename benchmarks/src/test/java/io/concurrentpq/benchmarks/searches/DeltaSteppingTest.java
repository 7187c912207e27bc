package io.concurrentpq.benchmarks.searches;

import static org.junit.jupiter.api.Assertions.assertEquals;

import io.concurrentpq.examples.graph.Graph;
import io.concurrentpq.examples.graph.Graphs;
import io.concurrentpq.examples.graph.SequentialDijkstra;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.stream.IntStream;
import org.jgrapht.alg.shortestpath.DeltaSteppingShortestPath;
import org.jgrapht.util.ConcurrencyUtil;
import org.junit.jupiter.api.Test;

class DeltaSteppingTest {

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
