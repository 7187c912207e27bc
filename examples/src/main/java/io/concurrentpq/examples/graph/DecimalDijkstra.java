package io.concurrentpq.examples.graph;

import io.concurrentpq.Keys;
import io.concurrentpq.examples.queues.SearchLoop;
import io.concurrentpq.worklist.StealingLoop.Worker;
import java.math.BigDecimal;
import java.util.concurrent.atomic.AtomicReferenceArray;
import org.jspecify.annotations.Nullable;

/**
 * As {@link ParallelDijkstra}, with exact decimal distances. Only the queue's keys are rounded, and
 * its order affects only the work.
 */
final class DecimalDijkstra {
  private final Graph graph;
  private final AtomicReferenceArray<@Nullable BigDecimal> distances;

  private record Path(int end, BigDecimal length) {}

  private DecimalDijkstra(Graph graph) {
    this.graph = graph;
    this.distances = new AtomicReferenceArray<>(graph.vertices());
  }

  static Distances solve(Graph graph, int source, SearchLoop loop) throws InterruptedException {
    DecimalDijkstra search = new DecimalDijkstra(graph);
    search.distances.set(source, BigDecimal.ZERO);
    long deleteMins =
        loop.run(
            new long[] {Keys.ofDouble(0)},
            new Path[] {new Path(source, BigDecimal.ZERO)},
            1,
            (key, path, worker) -> search.expand(path, worker));
    return new Distances(graph, source, search.distances::get, deleteMins);
  }

  private void expand(Path path, Worker<Path> worker) {
    if (path.length.compareTo(distances.get(path.end)) == 0) {
      for (int arc = graph.firstArc(path.end); arc < graph.firstArc(path.end + 1); arc++) {
        offer(graph.head(arc), path.length.add(graph.decimal(arc)), worker);
      }
    }
  }

  private void offer(int vertex, BigDecimal length, Worker<Path> worker) {
    for (BigDecimal known = distances.get(vertex);
        known == null || length.compareTo(known) < 0;
        known = distances.get(vertex)) {
      if (distances.compareAndSet(vertex, known, length)) {
        worker.add(Keys.ofDouble(length.doubleValue()), new Path(vertex, length));
      }
    }
  }
}
