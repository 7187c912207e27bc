package io.concurrentpq.fair.internal.tracking;

import io.concurrentpq.fair.internal.policy.FairQueue;
import io.concurrentpq.internal.IntrusiveList;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.LongSupplier;
import org.jspecify.annotations.Nullable;

/**
 * A few tasks of one key, which a thread may run in a row without taking the lock. For tasks of a
 * microsecond, a decision takes as long as a task does, as it moves the queue between cores.
 *
 * <p>The tasks stay in the queue meanwhile. So a call that reads the queue, or that could change
 * which task is next, first closes every batch and records which tasks have begun.
 */
final class Batch extends IntrusiveList.Link<Batch> {
  static final int MAX_TASKS = 64;
  static final long MAX_NANOS = 100_000;

  private static final int CLOSED = -1;

  final Runner runner;

  /** How many of the queued tasks have begun, or {@link #CLOSED}. */
  private final AtomicInteger begun = new AtomicInteger(CLOSED);

  // Written under the tracker's lock, by the batch's own thread.
  @Nullable Task opener;
  long openTime;
  private @Nullable Task firstQueued;
  private int length;
  private long endTime;

  Batch(Runner runner) {
    this.runner = runner;
  }

  /**
   * Lets the tasks from {@code successor} on follow one that is running. Returns false if none can.
   */
  boolean open(Task running, @Nullable Task successor, long now, long nextDeadline) {
    length = 0;
    for (Task task = successor;
        task != null && task.isSynchronous() && length < MAX_TASKS - 1;
        task = task.next()) {
      length++;
    }
    if (length == 0 || !running.isSynchronous()) {
      return false;
    }
    opener = running;
    firstQueued = successor;
    openTime = now;
    endTime = Math.min(FairQueue.plus(now, MAX_NANOS), nextDeadline);
    begun.set(0);
    return true;
  }

  boolean hasNext(LongSupplier clock) {
    int count = begun.get();
    return count != CLOSED && count < length && clock.getAsLong() < endTime;
  }

  /** Begins the task after this one, or returns null if the batch has been closed. */
  @Nullable Task next(Task last) {
    int count = begun.get();
    // The link can be stale only if the batch has been closed, and then the CAS fails.
    Task next = count == 0 ? firstQueued : last.next();
    return count != CLOSED && begun.compareAndSet(count, count + 1) ? next : null;
  }

  /** Lets no further task begin, and returns how many of the queued ones have. */
  int close() {
    return begun.getAndSet(CLOSED);
  }
}
