package io.concurrentpq.benchmarks.searches;

import io.concurrentpq.examples.graph.Distances;
import io.concurrentpq.examples.graph.Graph;
import io.concurrentpq.examples.graph.Graphs;
import io.concurrentpq.examples.graph.ParallelDijkstra;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Setup;

/**
 * Dijkstra on generated graphs: {@code road}, {@code unweighted}, or the CHAMP paper's {@code 5%}.
 */
public class ShortestPaths extends Application {
  @Param({"road", "unweighted", "1%", "5%", "20%"})
  public String graph;

  @Param("false")
  public boolean changeKey;

  private Graph network;

  @Setup
  public void generate() {
    network =
        switch (graph) {
          case "road" -> Graphs.roadLike(500, 1);
          case "unweighted" -> Graphs.roadLike(500, 1).unweighted();
          default -> Graphs.random(8_000, Double.parseDouble(graph.replace("%", "")) / 100, 1);
        };
  }

  @Benchmark
  public void solve(Work work) throws InterruptedException {
    Distances distances = ParallelDijkstra.solve(network, 0, team(), changeKey);
    work.count(distances.deleteMins(), distances.wastedWork());
  }
}
