package io.concurrentpq.examples.graph;

import io.concurrentpq.Handle;
import io.concurrentpq.MutablePQ;
import io.concurrentpq.examples.queues.BestCosts;
import io.concurrentpq.examples.queues.SearchLoop;
import io.concurrentpq.examples.queues.Team;
import io.concurrentpq.worklist.LongStealingLoop.Worker;
import io.concurrentpq.worklist.ParallelLoop;
import java.util.concurrent.atomic.AtomicReferenceArray;
import java.util.concurrent.locks.ReentrantLock;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Shortest paths with any number of workers on any loop. A vertex that runs too early is simply
 * expanded again when a shorter path turns up, so the order affects only the work.
 */
public final class ParallelDijkstra {
  private final Graph graph;
  private final BestCosts distances;

  /** How a shorter path to a vertex becomes an entry, by way of a {@code T}. */
  private interface Offers<T> {
    void offer(int vertex, long distance, T to);
  }

  private ParallelDijkstra(Graph graph, SearchLoop loop) {
    this.graph = graph;
    this.distances = new BestCosts(graph.vertices(), loop);
  }

  /**
   * Searches from the source.
   *
   * @param changeKey whether to keep one entry per vertex, if the workers share a {@link MutablePQ}
   *     and the weights are whole
   */
  public static Distances solve(Graph graph, int source, SearchLoop loop, boolean changeKey)
      throws InterruptedException {
    if (graph.hasDecimals()) {
      return DecimalDijkstra.solve(graph, source, loop);
    }
    ParallelDijkstra search = new ParallelDijkstra(graph, loop);
    long tasks =
        changeKey
                && loop instanceof Team team
                && team.queue().isShared()
                && team.<Integer>newQueue() instanceof MutablePQ<Integer> queue
            ? search.changingKeys(source, queue, team.threads())
            : search.addingDuplicates(source, loop);
    return new Distances(graph, source, search.distances.array(), tasks);
  }

  private long addingDuplicates(int source, SearchLoop loop) throws InterruptedException {
    Offers<Worker> offers =
        (vertex, distance, worker) -> {
          if (distance < distances.lower(vertex, distance)) {
            worker.add(distance, vertex);
          }
        };
    distances.lower(source, 0);
    return loop.run(
        new long[] {0},
        new long[] {source},
        (distance, vertex, worker) -> expand((int) vertex, distance, offers, worker));
  }

  private long changingKeys(int source, MutablePQ<Integer> queue, int threads)
      throws InterruptedException {
    OneEntryPerVertex offers = new OneEntryPerVertex();
    offers.offer(source, 0, queue);
    return ParallelLoop.over(queue)
        .workers(threads)
        .run((distance, vertex, worker) -> expand(vertex, distance, offers, queue));
  }

  private <T> void expand(int vertex, long distance, Offers<T> offers, T to) {
    if (distance > distances.get(vertex)) {
      return;
    }
    for (int arc = graph.firstArc(vertex), end = graph.firstArc(vertex + 1); arc < end; arc++) {
      int head = graph.head(arc);
      long further = Distances.extend(distance, graph.weight(arc));
      if (further < distances.get(head)) {
        offers.offer(head, further, to);
      }
    }
  }

  /** ParDijk-MP, from the CHAMP paper. A vertex's lock keeps two workers from both adding it. */
  private final class OneEntryPerVertex implements Offers<MutablePQ<Integer>> {
    private final AtomicReferenceArray<@Nullable Handle<Integer>> handles =
        new AtomicReferenceArray<>(graph.vertices());
    private final ReentrantLock[] locks =
        Stream.generate(ReentrantLock::new).limit(1024).toArray(ReentrantLock[]::new);

    @Override
    public void offer(int vertex, long distance, MutablePQ<Integer> queue) {
      ReentrantLock lock = locks[vertex % locks.length];
      lock.lock();
      try {
        if (distance < distances.lower(vertex, distance)) {
          Handle<Integer> handle = handles.getPlain(vertex);
          if (handle == null || !queue.decreaseKey(handle, distance)) {
            handles.setPlain(vertex, queue.add(distance, vertex));
          }
        }
      } finally {
        lock.unlock();
      }
    }
  }
}
