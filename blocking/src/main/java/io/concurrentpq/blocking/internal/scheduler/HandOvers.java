package io.concurrentpq.blocking.internal.scheduler;

import static java.util.Objects.requireNonNull;

import com.google.errorprone.annotations.concurrent.GuardedBy;
import io.concurrentpq.blocking.internal.timer.Timetable;
import io.concurrentpq.internal.Backoff;
import io.concurrentpq.internal.IntrusiveList;
import io.concurrentpq.internal.Refusals;
import io.concurrentpq.internal.StackCheck;
import io.concurrentpq.internal.TurnLock;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Executor;
import java.util.concurrent.Future;
import java.util.concurrent.atomic.AtomicInteger;
import org.jspecify.annotations.Nullable;

/** The tasks that a scheduler gives to another executor, from when they are due until they end. */
final class HandOvers {
  /*
   * A worker takes a due task, and runs HandOver.begin, which passes the HandOver to the executor.
   * Three parties may then claim it: the executor's thread, to run it; the worker, to fail it if the
   * executor will not have it; and shutdownNow, to return it. The one that succeeds ends it.
   */

  private final Executor executor;
  private final Scheduling scheduling;
  private final Refusals refusals;
  private final TurnLock lock = new TurnLock();

  @GuardedBy("lock")
  private final IntrusiveList<HandOver> unfinished = new IntrusiveList<>();

  @GuardedBy("lock")
  private int running;

  @GuardedBy("lock")
  private boolean stopped;

  // The counts are written under the lock.
  private volatile int active;
  private volatile long begun;
  private volatile long completed;

  HandOvers(Executor executor, Scheduling scheduling) {
    this.executor = executor;
    this.scheduling = scheduling;
    refusals = new Refusals(executor);
  }

  /** Waits for a due task, and returns what a worker runs to hand it over, or null. */
  @Nullable Runnable take(Timetable<Runnable> timetable, long nanos) throws InterruptedException {
    // These are allocated first, so that a full heap cannot lose a task that has left the queue.
    HandOver handOver = new HandOver();
    Runnable begin = handOver::begin;
    handOver.task = timetable.take(nanos);
    return handOver.task == null ? null : begin;
  }

  /** Returns how many tasks have been handed over and have not ended. */
  int active() {
    return active;
  }

  /** Returns how many tasks are active or completed. */
  long begun() {
    return begun;
  }

  long completed() {
    return completed;
  }

  /** Interrupts the tasks that run, and takes back and returns those that have not started. */
  List<Runnable> stop() {
    List<HandOver> all = new ArrayList<>();
    lock.lock();
    try {
      stopped = true;
      for (HandOver next = unfinished.first(); next != null; next = next.next()) {
        all.add(next);
      }
    } finally {
      lock.unlock();
    }
    List<Runnable> unstarted = new ArrayList<>(all.size());
    for (HandOver handOver : all) {
      if (handOver.claim(null)) {
        unstarted.add(handOver.task());
        handOver.end(false);
      } else {
        handOver.interrupt();
      }
    }
    return unstarted;
  }

  @SuppressWarnings("NonAtomicVolatileUpdate") // The counts are written under the lock.
  private final class HandOver extends IntrusiveList.Link<HandOver> implements Runnable {
    private @Nullable Runnable task;

    @GuardedBy("lock")
    private boolean claimed;

    /** Written under the lock. */
    private volatile @Nullable Thread runner;

    /**
     * The number of threads that are interrupting the runner. It waits for them, so that no
     * interrupt reaches its next task.
     */
    private final AtomicInteger interrupters = new AtomicInteger();

    Runnable task() {
      return requireNonNull(task);
    }

    void begin() {
      if (!enlist()) {
        // Its worker took it just before shutdownNow, and the executor might never get to it.
        if (task instanceof Future<?> future) {
          TimedTask.cancelWithinCall(future);
        }
        return;
      }
      for (int attempt = Backoff.SPINNING_ATTEMPTS; ; attempt = Backoff.pause(attempt)) {
        try {
          executor.execute(this);
          refusals.accepted();
          return;
        } catch (Throwable e) {
          if (!isWorthRetrying(e)) {
            fail(e);
            return;
          }
        }
      }
    }

    /**
     * Runs the task on the executor's thread. The thread's interrupt flag is cleared before the
     * task, and restored after it.
     */
    @Override
    public void run() {
      StackCheck.ensureRoomForNestedCall();
      boolean ownerInterrupted = Thread.interrupted();
      try {
        if (claim(Thread.currentThread())) {
          try {
            task().run();
          } finally {
            end(true);
          }
        }
      } finally {
        if (ownerInterrupted) {
          Thread.currentThread().interrupt();
        } else {
          Thread.interrupted();
        }
      }
    }

    @Override
    public String toString() {
      return task().toString();
    }

    private boolean enlist() {
      lock.lock();
      try {
        if (stopped || !scheduling.termination.hold()) {
          return false;
        }
        unfinished.addLast(this);
        active++;
        begun++;
        return true;
      } finally {
        lock.unlock();
      }
    }

    private boolean isWorthRetrying(Throwable failure) {
      boolean hasOurTasks;
      lock.lock();
      try {
        if (claimed) {
          return false;
        }
        hasOurTasks = running > 0;
      } finally {
        lock.unlock();
      }
      return !(task instanceof Future<?> future && future.isDone())
          && refusals.retryDelay(failure, hasOurTasks, System.nanoTime()) != Refusals.GIVE_UP;
    }

    private void fail(Throwable failure) {
      if (claim(null)) {
        try {
          scheduling.failToStart(task(), failure);
        } finally {
          end(true);
        }
      }
    }

    /**
     * Returns true to exactly one caller, which must then call {@link #end}. The thread is the one
     * that will run the task, or null if it will not run.
     */
    boolean claim(@Nullable Thread thread) {
      lock.lock();
      try {
        if (claimed) {
          return false;
        }
        claimed = true;
        runner = thread;
        running += thread == null ? 0 : 1;
        return true;
      } finally {
        lock.unlock();
      }
    }

    void interrupt() {
      interrupters.incrementAndGet();
      try {
        Thread thread = runner;
        if (thread != null) {
          thread.interrupt();
        }
      } finally {
        interrupters.decrementAndGet();
      }
    }

    void end(boolean countsAsCompleted) {
      lock.lock();
      try {
        unfinished.remove(this);
        running -= runner == null ? 0 : 1;
        runner = null;
        active--;
        if (countsAsCompleted) {
          completed++;
        } else {
          begun--;
        }
      } finally {
        lock.unlock();
      }
      Backoff.awaitZero(interrupters);
      try {
        scheduling.queue.afterRemoval();
      } finally {
        scheduling.termination.release();
      }
    }
  }
}
