package io.concurrentpq.benchmarks.searches;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.concurrentpq.examples.graph.Distances;
import io.concurrentpq.examples.graph.Graph;
import io.concurrentpq.examples.graph.Graphs;
import io.concurrentpq.examples.graph.SequentialDijkstra;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class LockStepTest {
  private final Graph graph = Graphs.roadLike(80, 1);

  @ParameterizedTest
  @EnumSource
  void findsTheRightDistancesAndRepeatsExactly(LockStep.Subject subject)
      throws InterruptedException {
    for (int workers : new int[] {16, 256}) {
      LockStep.Outcome first = LockStep.simulate(subject, workers, graph, 0);
      LockStep.Outcome second = LockStep.simulate(subject, workers, graph, 0);
      assertTrue(first.distances().sameAs(SequentialDijkstra.solve(graph, 0)));
      assertEquals(first.steps(), second.steps());
      assertEquals(first.linesPerTask(), second.linesPerTask());
    }
  }

  @ParameterizedTest
  @EnumSource
  void oneWorkerIsNeverIdleAndMovesNothing(LockStep.Subject subject) throws InterruptedException {
    LockStep.Outcome outcome = LockStep.simulate(subject, 1, graph, 0);
    assertEquals(0, outcome.idleShare());
    assertEquals(0, outcome.movedShare());
  }

  @Test
  void twoStealingWorkersStayNearExactOrderAndShareLittle() throws InterruptedException {
    Distances exact = SequentialDijkstra.solve(graph, 0);
    LockStep.Outcome outcome = LockStep.simulate(LockStep.Subject.STEALING, 2, graph, 0);
    assertTrue(outcome.distances().deleteMins() < 1.15 * exact.deleteMins());
    assertTrue(outcome.idleShare() < 0.05, outcome.toString());
    assertTrue(outcome.linesPerTask() < 0.2, outcome.toString());
  }
}
