package io.concurrentpq.worklist.internal;

import io.concurrentpq.internal.Backoff;
import java.util.Arrays;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/**
 * Runs the entries of one backlog, and decides when to steal. It belongs to the thread that made
 * it.
 */
public abstract class StealingWorker {
  /*
   * Between batches a worker reads the current keys of a few others. It steals from the lowest if that
   * is below all of its own last few batches; the margin keeps workers that are nearly level on their
   * own entries, and so on their own cache lines. With nothing of its own, it steals from anyone.
   *
   * It goes idle only after a refill has found its backlog empty, and with no batch in hand. Every other
   * entry then lies with a worker that is not idle, as Lifecycle requires.
   */

  /** Where a batch came from. */
  public enum Source {
    OWN,
    STOLEN,
    NONE
  }

  /** How many others a worker looks at between two batches. */
  private static final int LOOKS = 7;

  /** How many batches a worker may get ahead. More run too early; fewer move more cache lines. */
  private static final int LEAD = 8;

  /** Some microseconds in all. A steal that succeeds in that time saves a sleep. */
  private static final int TRIES_BEFORE_IDLE = Math.min(4, Backoff.SPINNING_ATTEMPTS);

  private static final int HINTS_BETWEEN_TRIES = 64;

  private final Lifecycle lifecycle;
  private final Cutoff cutoff;
  private final Backlog[] backlogs;
  private final Backlog own;
  private final int index;
  private @Nullable Thread thread = Thread.currentThread();

  /** The keys of its last batches from its own heap, as a ring. */
  private final long[] recentKeys = new long[LEAD];

  private int oldest;
  private long random;

  protected StealingWorker(StealingRun run, int index) {
    this.lifecycle = run.lifecycle;
    this.cutoff = run.cutoff;
    this.backlogs = run.backlogs;
    this.own = backlogs[index];
    this.index = index;
    this.random = RandomNumbers.next(index);
    Arrays.fill(recentKeys, Long.MIN_VALUE);
  }

  protected abstract void runTask(long key, long number, @Nullable Object object);

  public final int index() {
    return index;
  }

  public final void stop() {
    lifecycle.end();
  }

  public final void discardFrom(long key) {
    if (key == Long.MIN_VALUE) {
      stop();
    } else {
      cutoff.lowerTo(key - 1);
    }
  }

  protected final void addEntry(long key, long number, @Nullable Object object) {
    if (Thread.currentThread() != thread) {
      throw new IllegalStateException(
          "only a task of worker " + index + ", on that worker's thread, may add to it");
    }
    if (key <= cutoff.lastWanted()) {
      own.add(key, number, object);
    }
  }

  /** Works until the run ends, and returns how many tasks it ran. */
  final long work() {
    BooleanSupplier workInSight = () -> anyVictim(backlogs.length - 1) != null;
    long tasks = 0;
    try {
      while (!lifecycle.mustEnd(index)) {
        if (runNext()) {
          tasks++;
        } else if (nextBatch() == Source.NONE && !stealSoon()) {
          lifecycle.awaitWork(index, workInSight);
          steal(anyVictim(backlogs.length - 1));
        }
      }
      return tasks;
    } finally {
      thread = null;
    }
  }

  /** Runs one task, unless the batch is used up. */
  public final boolean runNext() {
    for (int position = own.claim(); position >= 0; position = own.claim()) {
      long key = own.batch.key(position);
      Object object = own.batch.removeObject(position);
      if (key <= cutoff.lastWanted()) {
        runTask(key, own.batch.number(position), object);
        return true;
      }
    }
    return false;
  }

  /** Replaces a batch that is used up. It waits for nothing but locks. */
  public final Source nextBatch() {
    if (steal(laggard())) {
      return Source.STOLEN;
    } else if (own.refill() > 0) {
      recentKeys[oldest] = own.currentKey();
      oldest = (oldest + 1) % recentKeys.length;
      return Source.OWN;
    }
    return steal(anyVictim(LOOKS)) ? Source.STOLEN : Source.NONE;
  }

  private boolean stealSoon() {
    for (int tries = 0; tries < TRIES_BEFORE_IDLE && backlogs.length > 1; tries++) {
      Backoff.spin(HINTS_BETWEEN_TRIES);
      if (steal(anyVictim(LOOKS))) {
        return true;
      }
    }
    return false;
  }

  private boolean steal(@Nullable Backlog victim) {
    return victim != null && own.stealFrom(victim) > 0;
  }

  /**
   * Returns the backlog that is furthest behind of a few, if it is behind by more than the margin.
   */
  private @Nullable Backlog laggard() {
    Backlog laggard = null;
    long least = Long.MAX_VALUE;
    for (long key : recentKeys) {
      least = Math.min(least, key);
    }
    int first = randomOther();
    for (int look = 0; look < Math.min(LOOKS, backlogs.length - 1); look++) {
      Backlog other = other(first + look);
      long key = other.currentKey();
      if (key < least && other.offersWork()) {
        laggard = other;
        least = key;
      }
    }
    return laggard;
  }

  private @Nullable Backlog anyVictim(int looks) {
    int first = randomOther();
    for (int look = 0; look < Math.min(looks, backlogs.length - 1); look++) {
      Backlog other = other(first + look);
      if (other.offersWork()) {
        return other;
      }
    }
    return null;
  }

  private int randomOther() {
    random = RandomNumbers.next(random);
    return RandomNumbers.below(backlogs.length - 1, random);
  }

  /** Numbers the other workers' backlogs from 0, and once more round. */
  private Backlog other(int number) {
    int others = backlogs.length - 1;
    int wrapped = number < others ? number : number - others;
    return backlogs[wrapped < index ? wrapped : wrapped + 1];
  }
}
