package io.concurrentpq.benchmarks.searches;

import io.concurrentpq.examples.graph.Distances;
import io.concurrentpq.examples.graph.Graph;
import io.concurrentpq.examples.graph.ParallelDijkstra;
import io.concurrentpq.examples.graph.SequentialDijkstra;
import io.concurrentpq.examples.queues.OneThread;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Setup;

/** Dijkstra on one of the {@link Networks}. One thread runs a loop that was written for one. */
public class ShortestPaths extends Search {
  @Param({"road", "unweighted", "1%", "5%", "20%"})
  public String graph;

  @Param("false")
  public boolean changeKey;

  private Graph network;
  private long reached;

  @Setup
  public void generate() {
    network = Networks.named(graph);
  }

  @Benchmark
  public Distances solve(TaskCounts counts) throws InterruptedException {
    int source = Networks.source(graph);
    Distances distances =
        queue.equals(OneThread.NAME)
            ? SequentialDijkstra.solve(network, source)
            : ParallelDijkstra.solve(network, source, loop(), changeKey);
    counts.add(distances.deleteMins(), distances.deleteMins() - reached(distances));
    return distances;
  }

  /** Counting takes a pass over the graph, so only the first run does it, during the warm-up. */
  private long reached(Distances distances) {
    if (reached == 0) {
      reached = distances.reached();
    }
    return reached;
  }
}
