package io.concurrentpq.benchmarks.queues;

import io.concurrentpq.benchmarks.Defaults;
import io.concurrentpq.bgpq.internal.Engine;
import io.concurrentpq.bgpq.internal.kernel.Kernels;
import io.concurrentpq.bgpq.internal.kernel.SortSplit;
import java.util.SplittableRandom;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.OperationsPerInvocation;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Setup;

/**
 * The kernels alone, on random nodes of the default size. An operation is one entry, and includes
 * copying it from a set of inputs too large for the branch predictor to learn.
 */
public class SortSplitting extends Defaults {
  private static final int ENTRIES = Engine.DEFAULT_NODE_CAPACITY;
  private static final int INPUTS = 64;

  @Param({"scalar", "vector"})
  public String kernel;

  private final long[][] unsorted = new long[INPUTS][];
  private final long[][] sorted = new long[INPUTS][];
  private final long[] low = new long[2 * ENTRIES];
  private final long[] high = new long[2 * ENTRIES];
  private final long[] scratch = new long[4 * ENTRIES];
  private SortSplit code;
  private int next;

  @Setup
  public void generate() {
    code = Kernels.load(kernel.equals("vector"));
    SplittableRandom random = new SplittableRandom(1);
    for (int i = 0; i < INPUTS; i++) {
      unsorted[i] = random.longs(2 * ENTRIES).toArray();
      sorted[i] = unsorted[i].clone();
      code.sort(sorted[i], ENTRIES, scratch);
    }
  }

  @Benchmark
  @OperationsPerInvocation(2 * ENTRIES)
  public void split() {
    next++;
    System.arraycopy(sorted[next & (INPUTS - 1)], 0, low, 0, low.length);
    System.arraycopy(sorted[(next >> 6) & (INPUTS - 1)], 0, high, 0, high.length);
    code.split(low, high, scratch);
  }

  @Benchmark
  @OperationsPerInvocation(ENTRIES)
  public void sort() {
    System.arraycopy(unsorted[next++ & (INPUTS - 1)], 0, low, 0, low.length);
    code.sort(low, ENTRIES, scratch);
  }
}
