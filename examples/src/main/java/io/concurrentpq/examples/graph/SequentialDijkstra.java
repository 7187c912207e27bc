package io.concurrentpq.examples.graph;

import java.util.Arrays;
import java.util.Comparator;
import java.util.PriorityQueue;

/** The textbook search on the JDK's heap, as a reference that uses none of the library. */
public final class SequentialDijkstra {

  private SequentialDijkstra() {}

  private record Offer(long distance, int vertex) {}

  public static Distances solve(Graph graph, int source) {
    long[] distances = new long[graph.vertices()];
    Arrays.fill(distances, Distances.UNREACHED);
    distances[source] = 0;
    PriorityQueue<Offer> offers = new PriorityQueue<>(Comparator.comparingLong(Offer::distance));
    offers.add(new Offer(0, source));
    long deleteMins = 0;
    for (; !offers.isEmpty(); deleteMins++) {
      Offer offer = offers.remove();
      if (offer.distance == distances[offer.vertex]) {
        for (int arc = graph.firstArc(offer.vertex);
            arc < graph.firstArc(offer.vertex + 1);
            arc++) {
          long distance = Distances.extend(offer.distance, graph.weight(arc));
          if (distance < distances[graph.head(arc)]) {
            distances[graph.head(arc)] = distance;
            offers.add(new Offer(distance, graph.head(arc)));
          }
        }
      }
    }
    return new Distances(graph, source, distances, deleteMins);
  }
}
