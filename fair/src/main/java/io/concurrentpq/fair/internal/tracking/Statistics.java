package io.concurrentpq.fair.internal.tracking;

import io.concurrentpq.internal.ThreadCells;
import java.time.Duration;

/** Counts how tasks have ended, and how long they waited. */
public final class Statistics {
  private static final long NANOS_PER_SECOND = 1_000_000_000;
  private static final int MAX_STRIPED_THREADS = 8;

  /** Striped, since threads count their tasks without the lock, before they complete a future. */
  private final ThreadCells endings =
      new ThreadCells(Math.min(ThreadCells.defaultThreads(), MAX_STRIPED_THREADS));

  // Guarded by the tracker's lock. Nanoseconds alone would overflow within hours on a long queue.
  private long waitSeconds;
  private long waitNanos;

  Statistics() {
    // The first addition in a JVM allocates, and a later one must not fail.
    endings.add(endings.mine(), wordOf(Ending.RETURNED), 0);
  }

  /** Counts a task that has ended, unless it has been counted. It needs no lock. */
  void count(Task task) {
    if (!task.counted) {
      task.counted = true;
      endings.add(endings.mine(), wordOf(task.ending()), 1);
    }
  }

  void addWait(long nanos) {
    waitSeconds += nanos / NANOS_PER_SECOND;
    waitNanos += nanos % NANOS_PER_SECOND;
    if (waitNanos >= NANOS_PER_SECOND) {
      waitSeconds++;
      waitNanos -= NANOS_PER_SECOND;
    }
  }

  /** Returns how many tasks have ended in any of these ways. */
  public long sum(Ending... ways) {
    long sum = 0;
    for (Ending ending : ways) {
      sum += endings.sum(wordOf(ending));
    }
    return sum;
  }

  public Duration totalWait() {
    return Duration.ofSeconds(waitSeconds, waitNanos);
  }

  /** A cell's first word is taken. */
  @SuppressWarnings("EnumOrdinal") // The index is never stored.
  private static int wordOf(Ending ending) {
    return 1 + ending.ordinal();
  }
}
