package io.concurrentpq.benchmarks.searches;

import io.concurrentpq.examples.knapsack.BranchAndBound;
import io.concurrentpq.examples.knapsack.Knapsack;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Param;

/** Branch and bound on a strongly correlated instance. Deleting a dead node is wasted work. */
public class KnapsackSearch extends Application {
  @Param("1000")
  public int items;

  @Benchmark
  public void solve(Work work) throws InterruptedException {
    BranchAndBound.Solution solution =
        new BranchAndBound(Knapsack.stronglyCorrelated(items, 1), team(), 1L << 30).solve();
    work.count(solution.explored() + solution.wastedWork(), solution.wastedWork());
  }
}
