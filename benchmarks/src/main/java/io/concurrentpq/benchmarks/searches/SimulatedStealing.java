package io.concurrentpq.benchmarks.searches;

import io.concurrentpq.worklist.internal.Options;
import io.concurrentpq.worklist.internal.StealingRun;
import io.concurrentpq.worklist.internal.StealingWorker;
import org.jspecify.annotations.Nullable;

/**
 * The stealing loop's own workers, moved one task at a time. The count of lines errs against it:
 * every lock is taken to have been read by another worker since it was last written.
 */
final class SimulatedStealing implements LockStep.Structure {
  private static final int ENTRIES_PER_LINE = 4;

  /** Both locks; and of the victim's pile, its fields, its two tables and a part-used line. */
  private static final int LINES_PER_STEAL = 6;

  private final StealingRun run;
  private final @Nullable Simulated[] workers;
  private long locks;
  private long stolenBatches;
  private long stolenEntries;

  SimulatedStealing(int count) {
    run = new StealingRun(Options.defaults().withWorkers(count), true);
    workers = new Simulated[count];
  }

  @Override
  public void add(LockStep.Entry entry) {
    worker(entry.adder()).add(entry);
  }

  @Override
  public LockStep.@Nullable Entry take(int index) {
    return worker(index).take();
  }

  @Override
  public long sharedLinesWritten() {
    return locks + LINES_PER_STEAL * stolenBatches + stolenEntries / ENTRIES_PER_LINE;
  }

  /** A worker belongs to the thread that makes it, which must be the simulating one. */
  private Simulated worker(int index) {
    Simulated worker = workers[index];
    if (worker == null) {
      worker = new Simulated(index);
      workers[index] = worker;
    }
    return worker;
  }

  private final class Simulated extends StealingWorker {
    private Source source = Source.NONE;
    private LockStep.@Nullable Entry received;

    Simulated(int index) {
      super(run, index);
    }

    void add(LockStep.Entry entry) {
      addEntry(entry.key(), 0, entry);
    }

    LockStep.@Nullable Entry take() {
      while (!runNext()) {
        boolean wasIdle = source == Source.NONE;
        source = nextBatch();
        // A worker that stays idle only reads.
        locks += wasIdle && source == Source.NONE ? 0 : 1;
        if (source == Source.NONE) {
          return null;
        }
        stolenBatches += source == Source.STOLEN ? 1 : 0;
      }
      stolenEntries += source == Source.STOLEN ? 1 : 0;
      return received;
    }

    @Override
    protected void runTask(long key, long number, @Nullable Object object) {
      received = (LockStep.Entry) object;
    }
  }
}
