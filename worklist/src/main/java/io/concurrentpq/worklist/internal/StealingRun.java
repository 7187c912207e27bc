package io.concurrentpq.worklist.internal;

import java.util.Arrays;
import java.util.concurrent.ThreadFactory;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;

/** What the workers of one run share. */
public final class StealingRun {
  final Lifecycle lifecycle;
  final Cutoff cutoff = new Cutoff();
  final Backlog[] backlogs;
  private int dealtTo;

  public StealingRun(Options options, boolean holdsObjects) {
    lifecycle = new Lifecycle(options.workers());
    backlogs = new Backlog[options.workers()];
    Arrays.setAll(backlogs, index -> new Backlog(cutoff, options.batchSize(), holdsObjects));
  }

  /** Deals a first entry to the next worker in turn. No worker may have started. */
  public void deal(long key, long number, @Nullable Object object) {
    backlogs[dealtTo].add(key, number, object);
    dealtTo = (dealtTo + 1) % backlogs.length;
  }

  /** Runs a worker for each index, and returns how many tasks they ran. */
  public long run(ThreadFactory threads, IntFunction<StealingWorker> workers)
      throws InterruptedException {
    // A worker may wait long for a core, and others should see meanwhile how small its keys are.
    for (Backlog backlog : backlogs) {
      backlog.flush();
    }
    try {
      return lifecycle.run(threads, index -> workers.apply(index).work());
    } finally {
      // A program may keep a worker, to stop it from outside, and a worker reaches every backlog.
      for (Backlog backlog : backlogs) {
        backlog.release();
      }
    }
  }
}
