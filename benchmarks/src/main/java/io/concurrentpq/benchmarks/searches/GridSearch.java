package io.concurrentpq.benchmarks.searches;

import io.concurrentpq.examples.grid.AStar;
import io.concurrentpq.examples.grid.Grid;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Setup;

/**
 * A* from corner to corner of grids like the BGPQ paper's: 2,000 squared, with random obstacles.
 */
public class GridSearch extends Search {
  @Param("2000")
  public int side;

  @Param({"10", "20"})
  public int obstaclePercent;

  private AStar search;

  @Setup
  public void generate() {
    search = new AStar(Grid.random(side, obstaclePercent / 100.0, 1), loop());
  }

  @Benchmark
  public void solve(TaskCounts counts) throws InterruptedException {
    AStar.Route route = search.solve(0, side * side - 1);
    if (Double.isInfinite(route.length())) {
      throw new IllegalStateException("the corners are not connected");
    }
    counts.add(route.deleteMins(), route.wastedWork());
  }
}
