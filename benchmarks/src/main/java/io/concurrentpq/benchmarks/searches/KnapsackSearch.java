package io.concurrentpq.benchmarks.searches;

import io.concurrentpq.examples.knapsack.BranchAndBound;
import io.concurrentpq.examples.knapsack.Knapsack;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Setup;

/** Branch and bound on a strongly correlated instance. Taking a dead node is wasted work. */
public class KnapsackSearch extends Search {
  @Param("1000")
  public int items;

  /** The greatest weight. */
  @Param("1000")
  public int range;

  private Knapsack knapsack;

  @Setup
  public void generate() {
    knapsack = Knapsack.stronglyCorrelated(items, range, 1);
  }

  @Benchmark
  public void solve(TaskCounts counts) throws InterruptedException {
    BranchAndBound.Solution solution = new BranchAndBound(knapsack, loop(), 1L << 30).solve();
    if (!solution.isOptimal()) {
      throw new IllegalStateException("the search stopped at its memory limit");
    }
    counts.add(solution.explored() + solution.wastedWork(), solution.wastedWork());
  }
}
