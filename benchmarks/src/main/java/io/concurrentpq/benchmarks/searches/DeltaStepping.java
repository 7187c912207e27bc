package io.concurrentpq.benchmarks.searches;

import static java.util.concurrent.TimeUnit.MILLISECONDS;

import io.concurrentpq.benchmarks.Defaults;
import io.concurrentpq.examples.graph.Graphs;
import java.util.concurrent.ThreadPoolExecutor;
import org.jgrapht.alg.interfaces.ShortestPathAlgorithm.SingleSourcePaths;
import org.jgrapht.alg.shortestpath.DeltaSteppingShortestPath;
import org.jgrapht.util.ConcurrencyUtil;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.BenchmarkMode;
import org.openjdk.jmh.annotations.Measurement;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.annotations.OutputTimeUnit;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.TearDown;
import org.openjdk.jmh.annotations.Warmup;

/**
 * JGraphT's parallel shortest paths, on a pool that is already running. A large graph takes it many
 * seconds, so it warms up on a small one.
 */
@BenchmarkMode(Mode.AverageTime)
@OutputTimeUnit(MILLISECONDS)
@Warmup(iterations = 0)
@Measurement(iterations = 1, time = 1)
public class DeltaStepping extends Defaults {
  private static final int WARM_UP_RUNS = 12;
  private static final double WARM_UP_DELTA = 1000;

  @Param("road")
  public String graph;

  /** The width of a bucket; 0 lets JGraphT choose. */
  @Param("1000")
  public double delta;

  @Param("2")
  public int workers;

  private JGraphTView network;
  private ThreadPoolExecutor pool;

  /**
   * Returns the width with which JGraphT expands the fewest vertices, of those tried. It always
   * takes the first bucket of its ring that has entries, so on roads a narrow one is far worse.
   */
  public static double bestDelta(String graph) {
    return switch (graph) {
      case "new-york" -> 18_000;
      case "skewed" -> 10;
      default -> 1000;
    };
  }

  @Setup
  public void generate() {
    pool = ConcurrencyUtil.createThreadPoolExecutor(workers);
    JGraphTView small = new JGraphTView(Graphs.roadLike(200, 1));
    for (int run = 0; run < WARM_UP_RUNS; run++) {
      new DeltaSteppingShortestPath<>(small, WARM_UP_DELTA, pool).getPaths(0);
    }
    network = new JGraphTView(Networks.named(graph));
  }

  @TearDown
  public void shutDown() {
    pool.shutdown();
  }

  @Benchmark
  public SingleSourcePaths<Integer, Integer> solve() {
    return new DeltaSteppingShortestPath<>(network, delta, pool).getPaths(Networks.source(graph));
  }
}
