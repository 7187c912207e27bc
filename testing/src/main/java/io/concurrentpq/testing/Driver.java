package io.concurrentpq.testing;

import java.time.Instant;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.locks.ReentrantLock;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/** Runs a timeline's tasks on the calling thread, and reports a test's mistakes as errors. */
final class Driver {
  /*
   * Invariant: tasks run, and the time moves, only under this lock, so two threads' calls take effect
   * one after the other. A thread that already holds it when it makes a call is inside a task.
   *
   * The lock guards the counters of the current call. It is held while tasks run, and Timeline's lock
   * is taken inside it. Submitting and cancelling never take it.
   */

  static final String ADVICE = "advance the time first, with advance, advanceToNext or runDue";

  private static final int RUNS_PER_LOOP_LIMIT = 100;
  private static final int MOST_FUTILE_WAITS = 10_000;
  private static final int MOST_SUPPRESSED = 10;

  private final ReentrantLock lock = new ReentrantLock();
  private final Timeline timeline;

  /** How many tasks with no delay the tasks of one call may add. */
  private volatile int loopLimit = 1_000_000;

  /** The thread that is expected to move the time. */
  private volatile Thread owner = Thread.currentThread();

  private final AtomicInteger futileWaits = new AtomicInteger();

  private long addedWithoutDelay;

  /**
   * Counts the runs that became due after the call's target time, but started ahead of a task that
   * the call must run.
   */
  private long overtakingRuns;

  /** The number of runs in the current call, minus the number of tasks queued when it began. */
  private long newRuns;

  private @Nullable AssertionError failure;

  Driver(Timeline timeline) {
    this.timeline = timeline;
  }

  void setLoopLimit(int tasks) {
    loopLimit = tasks;
  }

  /** Performs a call that may move the time, and makes the calling thread the owner. */
  boolean drive(String name, BooleanSupplier call) {
    refuseInsideTask(name);
    return runAsOneCall(
        () -> {
          owner = Thread.currentThread();
          futileWaits.set(0);
          return call.getAsBoolean();
        });
  }

  /**
   * Runs due tasks, and those that they add with no delay, until {@code enough} returns true or
   * none is left. A task may call this.
   */
  void runDueUntil(BooleanSupplier enough) {
    if (!isInsideTask()) {
      runAsOneCall(
          () -> {
            runDueUntil(enough);
            return true;
          });
      return;
    }
    // The limit does not simply follow the time, or a periodic task that takes longer than its
    // period would always be due.
    Instant limit = timeline.now();
    long added = addedWithoutDelay;
    while (!enough.getAsBoolean() && runNext(limit)) {
      if (addedWithoutDelay != added) {
        added = addedWithoutDelay;
        limit = timeline.now();
      }
    }
  }

  /** Runs what is due, including what falls due while tasks take time. */
  void runUntilNothingIsDue() {
    runAsOneCall(
        () -> {
          boolean ran = true;
          while (ran) {
            ran = runNext(timeline.now());
          }
          return true;
        });
  }

  /** Runs every task that is due by the limit, and moves the time there. Only within a call. */
  void runUpTo(Instant limit) {
    boolean ran = true;
    while (ran) {
      ran = runNext(limit);
    }
  }

  void refuseInsideTask(String name) {
    if (isInsideTask()) {
      throw new IllegalStateException(
          name + " was called from inside a task: call it from the test, after the task has run");
    }
  }

  /** Notes that a task has been scheduled or rescheduled with this delay. */
  void noteDelay(long nanos) {
    if (nanos <= 0 && isInsideTask()) {
      addedWithoutDelay++;
    }
  }

  /**
   * Makes the current call throw when it ends. Does nothing outside a call, which means that the
   * user has invoked the task's {@code run} method directly.
   */
  void report(Throwable thrown) {
    if (!isInsideTask()) {
      return;
    }
    if (failure == null) {
      failure =
          new AssertionError(
              "a Runnable failed at "
                  + timeline.now()
                  + ": fix the cause, or submit a Callable if the test is to read the failure from the future",
              thrown);
    } else if (failure.getSuppressed().length < MOST_SUPPRESSED) {
      failure.addSuppressed(thrown);
    }
  }

  /**
   * Returns whether the calling thread may block. It may not if it is the owner or is running a
   * task, because no other thread would move the time.
   *
   * @throws IllegalStateException if it may not block, and the wait has no timeout or too many
   *     waits have already timed out
   */
  boolean mayWait(String name, Object awaited, long nanos) throws InterruptedException {
    if (Thread.interrupted()) {
      throw new InterruptedException();
    }
    if (!isInsideTask() && Thread.currentThread() != owner) {
      return true;
    }
    if (nanos == Long.MAX_VALUE
        || (nanos > 0 && futileWaits.incrementAndGet() > MOST_FUTILE_WAITS)) {
      throw new IllegalStateException(
          name
              + " would wait forever for "
              + awaited
              + (isInsideTask()
                  ? ", as it is inside a task: let the task return, and advance the time from the test"
                  : ", as this is the thread that moves the time: " + ADVICE));
    }
    return false;
  }

  boolean isInsideTask() {
    return lock.isHeldByCurrentThread();
  }

  private boolean runAsOneCall(BooleanSupplier call) {
    lock.lock();
    try {
      addedWithoutDelay = 0;
      overtakingRuns = 0;
      newRuns = -timeline.size();
      boolean result = call.getAsBoolean();
      if (failure != null) {
        throw failure;
      }
      return result;
    } finally {
      failure = null;
      lock.unlock();
    }
  }

  private boolean runNext(Instant limit) {
    refuseEndlessLoop();
    // A task starts with the interrupt flag clear, and the caller gets its own flag back.
    boolean interrupted = Thread.interrupted();
    try {
      ManualTask<?> task = timeline.start(limit);
      if (task == null) {
        return false;
      }
      newRuns++;
      if (task.deadline.time().isAfter(limit)) {
        overtakingRuns++;
      }
      try {
        task.run();
      } finally {
        timeline.finish();
        // An interrupt that came while the task ran was the task's, as on a pool's thread.
        Thread.interrupted();
      }
      return true;
    } finally {
      if (interrupted) {
        Thread.currentThread().interrupt();
      }
    }
  }

  private void refuseEndlessLoop() {
    int limit = loopLimit;
    String loop;
    if (addedWithoutDelay >= limit) {
      loop = "tasks have added " + addedWithoutDelay + " more with no delay";
    } else if (overtakingRuns >= limit) {
      loop = "more urgent tasks have kept a due task from starting " + overtakingRuns + " times";
    } else if (newRuns > (long) limit * RUNS_PER_LOOP_LIMIT) {
      loop = "tasks have come back " + newRuns + " times";
    } else {
      return;
    }
    AssertionError endless =
        new AssertionError(
            loop
                + " in one call, which looks like an endless loop: give it an end or a longer delay,"
                + " or advance the time in smaller steps. If the work is finite, raise the limit"
                + " with ManualScheduler.setLoopLimit, which is now "
                + limit);
    if (failure != null) {
      endless.addSuppressed(failure);
    }
    throw endless;
  }
}
