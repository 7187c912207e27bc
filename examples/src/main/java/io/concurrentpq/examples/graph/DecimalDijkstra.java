package io.concurrentpq.examples.graph;

import io.concurrentpq.ConcurrentPQ;
import io.concurrentpq.Keys;
import io.concurrentpq.examples.queues.Team;
import java.math.BigDecimal;
import java.util.concurrent.atomic.AtomicReferenceArray;
import org.jspecify.annotations.Nullable;

/**
 * As {@link ParallelDijkstra}, with exact decimal distances. Only the queue's keys are rounded, and
 * its order affects only the work.
 */
final class DecimalDijkstra {
  private final Graph graph;
  private final ConcurrentPQ<Path> queue;
  private final AtomicReferenceArray<@Nullable BigDecimal> distances;

  private record Path(int end, BigDecimal length) {}

  private DecimalDijkstra(Graph graph, ConcurrentPQ<Path> queue) {
    this.graph = graph;
    this.queue = queue;
    this.distances = new AtomicReferenceArray<>(graph.vertices());
  }

  static Distances solve(Graph graph, int source, Team team) throws InterruptedException {
    DecimalDijkstra search = new DecimalDijkstra(graph, team.newQueue());
    search.offer(source, BigDecimal.ZERO);
    long deleteMins = team.loop(search.queue).run((key, path, worker) -> search.expand(path));
    return new Distances(graph, source, search.distances::get, deleteMins);
  }

  private void expand(Path path) {
    if (path.length.compareTo(distances.get(path.end)) == 0) {
      for (int arc = graph.firstArc(path.end); arc < graph.firstArc(path.end + 1); arc++) {
        offer(graph.head(arc), path.length.add(graph.decimal(arc)));
      }
    }
  }

  private void offer(int vertex, BigDecimal length) {
    for (BigDecimal known = distances.get(vertex);
        known == null || length.compareTo(known) < 0;
        known = distances.get(vertex)) {
      if (distances.compareAndSet(vertex, known, length)) {
        queue.insert(Keys.ofDouble(length.doubleValue()), new Path(vertex, length));
      }
    }
  }
}
