package io.concurrentpq.examples.graph;

import io.concurrentpq.ConcurrentPQ;
import io.concurrentpq.Handle;
import io.concurrentpq.MutablePQ;
import io.concurrentpq.examples.queues.Team;
import java.util.Arrays;
import java.util.concurrent.atomic.AtomicLongArray;
import java.util.concurrent.atomic.AtomicReferenceArray;
import java.util.concurrent.locks.ReentrantLock;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Shortest paths with any number of workers on any queue. A vertex that leaves the queue too early
 * is simply expanded again when a shorter path turns up, so the order affects only the work.
 */
public final class ParallelDijkstra {
  private final Graph graph;
  private final ConcurrentPQ<Integer> queue;
  private final AtomicLongArray distances;
  private final Offers offers;

  /** How a shorter path to a vertex gets into the queue. */
  private interface Offers {
    void offer(int vertex, long distance);
  }

  private ParallelDijkstra(Graph graph, ConcurrentPQ<Integer> queue, boolean changeKey) {
    this.graph = graph;
    this.queue = queue;
    long[] unreached = new long[graph.vertices()];
    Arrays.fill(unreached, Distances.UNREACHED);
    this.distances = new AtomicLongArray(unreached);
    this.offers =
        changeKey && queue instanceof MutablePQ<Integer> mutable
            ? new OneEntryPerVertex(mutable)
            : this::insertDuplicate;
  }

  /**
   * Searches from the source.
   *
   * @param changeKey whether to keep one entry per vertex, if the queue is a {@link MutablePQ} and
   *     the weights are whole
   */
  public static Distances solve(Graph graph, int source, Team team, boolean changeKey)
      throws InterruptedException {
    if (graph.hasDecimals()) {
      return DecimalDijkstra.solve(graph, source, team);
    }
    ParallelDijkstra search = new ParallelDijkstra(graph, team.newQueue(), changeKey);
    search.offers.offer(source, 0);
    long deleteMins =
        team.loop(search.queue).run((distance, vertex, worker) -> search.expand(vertex, distance));
    long[] result = new long[graph.vertices()];
    Arrays.setAll(result, search.distances::get);
    return new Distances(graph, source, result, deleteMins);
  }

  private void expand(int vertex, long distance) {
    if (distance > distances.get(vertex)) {
      return;
    }
    for (int arc = graph.firstArc(vertex), end = graph.firstArc(vertex + 1); arc < end; arc++) {
      long further = Distances.extend(distance, graph.weight(arc));
      if (further < distances.get(graph.head(arc))) {
        offers.offer(graph.head(arc), further);
      }
    }
  }

  private void insertDuplicate(int vertex, long distance) {
    if (distance < distances.getAndAccumulate(vertex, distance, Math::min)) {
      queue.insert(distance, vertex);
    }
  }

  /** ParDijk-MP, from the CHAMP paper. A vertex's lock keeps two workers from both adding it. */
  private final class OneEntryPerVertex implements Offers {
    private final MutablePQ<Integer> mutable;
    private final AtomicReferenceArray<@Nullable Handle<Integer>> handles =
        new AtomicReferenceArray<>(graph.vertices());
    private final ReentrantLock[] locks =
        Stream.generate(ReentrantLock::new).limit(1024).toArray(ReentrantLock[]::new);

    OneEntryPerVertex(MutablePQ<Integer> mutable) {
      this.mutable = mutable;
    }

    @Override
    public void offer(int vertex, long distance) {
      ReentrantLock lock = locks[vertex % locks.length];
      lock.lock();
      try {
        if (distance < distances.get(vertex)) {
          distances.setRelease(vertex, distance);
          Handle<Integer> handle = handles.getPlain(vertex);
          if (handle == null || !mutable.decreaseKey(handle, distance)) {
            handles.setPlain(vertex, mutable.add(distance, vertex));
          }
        }
      } finally {
        lock.unlock();
      }
    }
  }
}
