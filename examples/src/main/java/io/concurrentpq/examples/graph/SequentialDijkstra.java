package io.concurrentpq.examples.graph;

import io.concurrentpq.examples.queues.FourAryHeap;
import java.util.Arrays;

/**
 * The textbook search on one thread. It uses none of the library, so it is both the reference for
 * the answers and the time to beat.
 */
public final class SequentialDijkstra {

  private SequentialDijkstra() {}

  public static Distances solve(Graph graph, int source) {
    long[] distances = new long[graph.vertices()];
    Arrays.fill(distances, Distances.UNREACHED);
    distances[source] = 0;
    FourAryHeap heap = new FourAryHeap();
    heap.add(0, source);
    long deleteMins = 0;
    for (; !heap.isEmpty(); deleteMins++) {
      long distance = heap.firstKey();
      int vertex = heap.removeFirst();
      if (distance == distances[vertex]) {
        for (int arc = graph.firstArc(vertex), end = graph.firstArc(vertex + 1); arc < end; arc++) {
          int head = graph.head(arc);
          long further = Distances.extend(distance, graph.weight(arc));
          if (further < distances[head]) {
            distances[head] = further;
            heap.add(further, head);
          }
        }
      }
    }
    return new Distances(graph, source, distances, deleteMins);
  }
}
