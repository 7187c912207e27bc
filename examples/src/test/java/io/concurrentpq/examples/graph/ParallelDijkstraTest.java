package io.concurrentpq.examples.graph;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.concurrentpq.examples.queues.QueueKind;
import io.concurrentpq.examples.queues.Team;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class ParallelDijkstraTest {

  @ParameterizedTest
  @EnumSource
  void agreesWithTheSequentialSearch(QueueKind queue) throws InterruptedException {
    for (Graph graph :
        List.of(
            Graphs.roadLike(60, 1),
            Graphs.random(600, 0.05, 2),
            Graphs.random(900, 0.002, 3).unweighted())) {
      Distances expected = SequentialDijkstra.solve(graph, 0);
      for (int threads : new int[] {1, 2, 16}) {
        assertTrue(
            ParallelDijkstra.solve(graph, 0, new Team(queue, threads), true).sameAs(expected));
        assertTrue(
            ParallelDijkstra.solve(graph, 0, new Team(queue, threads), false).sameAs(expected));
      }
    }
  }

  @Test
  void changingKeysWastesNoDeleteOnOneThread() throws InterruptedException {
    Graph graph = Graphs.random(2000, 0.05, 1);
    Team team = new Team(QueueKind.BGPQ, 1);
    assertEquals(0, ParallelDijkstra.solve(graph, 0, team, true).wastedWork());
    assertTrue(ParallelDijkstra.solve(graph, 0, team, false).wastedWork() > 2000);
  }
}
