package io.concurrentpq.examples.grid;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.concurrentpq.contract.Rounds;
import io.concurrentpq.examples.queues.QueueKind;
import io.concurrentpq.examples.queues.Team;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class AStarTest {

  @ParameterizedTest
  @EnumSource
  void findsTheLengthsThatBellmanFordDoes(QueueKind queue) throws InterruptedException {
    int side = 40;
    Grid grid = Grid.random(side, 0.3, 3);
    double[] expected = bellmanFord(grid, side);
    for (int threads : new int[] {1, 8}) {
      AStar search = new AStar(grid, new Team(queue, threads));
      for (int goal = 0; goal < side * side; goal += side * side / Rounds.of(15)) {
        double length = search.solve(0, goal).length();
        assertEquals(expected[goal], length, 1e-6);
        int[] path = search.path().toArray();
        double walked =
            IntStream.range(1, path.length)
                .mapToDouble(
                    i ->
                        Math.hypot(
                            path[i] % side - path[i - 1] % side,
                            (double) (path[i] / side - path[i - 1] / side)))
                .sum();
        assertEquals(length, path.length == 0 ? Double.POSITIVE_INFINITY : walked, 1e-6);
      }
    }
  }

  @Test
  void aShortQueryOnALargeMapExploresLittle() throws InterruptedException {
    AStar search = new AStar(Grid.random(1000, 0, 1), new Team(QueueKind.BGPQ, 1));
    search.solve(0, 500_700);
    assertEquals(3, search.solve(0, 3).length());
    assertTrue(search.explored().count() < 20);
  }

  private static double[] bellmanFord(Grid grid, int side) {
    double[] lengths = new double[side * side];
    Arrays.fill(lengths, 1, lengths.length, Double.POSITIVE_INFINITY);
    for (int round = 0; round < 3 * side; round++) {
      for (int cell = 0; cell < lengths.length; cell++) {
        for (int step = 0; step < 9; step++) {
          int dx = step % 3 - 1;
          int dy = step / 3 - 1;
          if (grid.canStep(cell % side, cell / side, dx, dy)) {
            int next = cell + dy * side + dx;
            lengths[next] = Math.min(lengths[next], lengths[cell] + Math.hypot(dx, dy));
          }
        }
      }
    }
    return lengths;
  }
}
