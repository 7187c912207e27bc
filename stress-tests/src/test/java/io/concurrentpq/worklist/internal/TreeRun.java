package io.concurrentpq.worklist.internal;

import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A run of the stealing loop over a small binary tree, whose workers a test brings itself. */
public final class TreeRun {
  private final StealingRun run;

  /** Plain, so that it counts only what the loop itself puts in order. */
  private final int[] runs;

  private final int roots;

  /** Worker 0 has the roots. The children of node n are {@code roots + 2n} and the next. */
  public TreeRun(int workers, int batchSize, int roots, int nodes) {
    this.run = new StealingRun(new Options(workers, batchSize, Thread::new), true);
    this.runs = new int[nodes];
    this.roots = roots;
    for (int root = 0; root < roots; root++) {
      run.backlogs[0].add(root, 0, root);
    }
  }

  /** Works until the run ends, and returns how often each node had run by then. */
  public List<Integer> work(int index) {
    new StealingWorker(run, index) {
      @Override
      protected void runTask(long key, long number, @Nullable Object object) {
        int node = (Integer) object;
        int first = roots + 2 * node;
        for (int child = first; child < Math.min(first + 2, runs.length); child++) {
          addEntry(child, 0, child);
        }
        runs[node]++;
      }
    }.work();
    return runs();
  }

  public List<Integer> runs() {
    return Arrays.stream(runs).boxed().toList();
  }
}
