package io.concurrentpq.worklist.internal;

import static java.util.Objects.requireNonNull;

import io.concurrentpq.internal.Backoff;
import io.concurrentpq.internal.StackCheck;
import io.concurrentpq.internal.Throwables;
import java.util.concurrent.ThreadFactory;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.locks.LockSupport;
import java.util.concurrent.locks.ReentrantLock;
import java.util.function.BooleanSupplier;
import java.util.function.IntToLongFunction;
import org.jspecify.annotations.Nullable;

/** Starts the threads of one run of a loop, parks the idle ones, and ends and joins them all. */
public final class Lifecycle {
  /*
   * Invariant: a worker that counts as idle runs no task, and has left no entry that only idle workers
   * could find. It stops counting before it takes one. So when all are idle at once, nothing is left
   * and nothing can be added: the increment that shows this ends the run.
   *
   * Tasks add entries without telling anyone, which keeps their path free of shared counters. So one
   * idle worker, the watcher, polls with growing pauses, and the others park on the lock that it holds.
   * No other lock is held with that one.
   *
   * Ending and joining allocate nothing, so they work when the heap is full. The caller's thread uses
   * none of the JDK's interruptible waits: they clear the flag, and may then fail to make the exception.
   */

  public static final int MAX_WORKERS = 1 << 16;

  /** Only a thread that ends without running its worker leaves the caller to sleep so long. */
  private static final long JOINING_NANOS = 100_000_000;

  private final int workers;
  private final long joiningNanos;
  private final AtomicInteger workingHelpers = new AtomicInteger();
  private final AtomicInteger idle = new AtomicInteger();
  private final ReentrantLock watch = new ReentrantLock();
  private volatile @Nullable Thread watcher;
  private volatile boolean ended;

  /** Worker 0's thread, while it waits to become the watcher or for the others to end. */
  private volatile @Nullable Thread waitingCaller;

  /** Empty until all threads have been started. */
  private volatile @Nullable Thread[] started = {};

  /** By worker. Each writes its own as it ends, and the caller reads them after joining. */
  private final long[] tasks;

  /** In the order in which they came: one for each worker at most. */
  private final @Nullable Throwable[] failures;

  private final AtomicInteger failed = new AtomicInteger();

  public Lifecycle(int workers) {
    this(workers, JOINING_NANOS);
  }

  /** For a test, which makes the caller's sleep so long that a missed wake-up shows. */
  Lifecycle(int workers, long joiningNanos) {
    this.workers = workers;
    this.joiningNanos = joiningNanos;
    this.tasks = new long[workers];
    this.failures = new Throwable[workers];
    // Resolves the classes for ending and joining, which must not be the first to need them.
    LockSupport.unpark(null);
    Backoff.link();
  }

  /**
   * Runs worker 0 on this thread and the others on new ones, and returns when all have ended.
   *
   * @param work is given a worker's index, and returns how many tasks that worker ran
   */
  public long run(ThreadFactory factory, IntToLongFunction work) throws InterruptedException {
    // Worker 0 may have to put a batch back into its queue, through that queue's own check.
    StackCheck.ensureRoomForNestedCall();
    @Nullable Thread[] helpers = new Thread[workers];
    try {
      // Busy workers slow each start down, so hundreds take seconds.
      for (int index = 1; index < workers && !mustEnd(0); index++) {
        int own = index;
        Thread helper = factory.newThread(() -> runHelper(own, work));
        helpers[index] = requireNonNull(helper, "the thread factory returned null");
        helper.start();
        // Only now, as a start can fail. Nobody waits for this count until all have been made.
        workingHelpers.incrementAndGet();
      }
      started = helpers;
      runWorker(0, work);
    } catch (Throwable e) {
      fail(e);
    }
    joinAll(helpers);
    Throwable first = failures[0];
    if (first != null) {
      for (Throwable other : failures) {
        suppress(first, other);
      }
      throw Throwables.rethrow(first);
    }
    if (Thread.currentThread().isInterrupted()) {
      // The flag stays set if there is no room for the exception.
      InterruptedException interruption = new InterruptedException();
      Thread.interrupted();
      throw interruption;
    }
    long total = 0;
    for (long count : tasks) {
      total += count;
    }
    return total;
  }

  /** Lets no further task start. Any thread may call this. */
  public void end() {
    ended = true;
    LockSupport.unpark(watcher);
  }

  /**
   * Returns whether the run is over. Worker 0 ends it here if its thread is interrupted. Any other
   * worker clears its interrupt flag, so that one task's interrupt does not reach the next.
   */
  public boolean mustEnd(int worker) {
    if (worker != 0) {
      Thread.interrupted();
    } else if (Thread.currentThread().isInterrupted()) {
      end();
    }
    return ended;
  }

  /** Counts the worker as idle until the run is over or there may be work for it. */
  public void awaitWork(int worker, BooleanSupplier workInSight) {
    if (idle.incrementAndGet() == workers) {
      end();
    } else if (becomeWatcher(worker)) {
      try {
        watcher = Thread.currentThread();
        int attempt = 0;
        while (!mustEnd(worker) && !workInSight.getAsBoolean()) {
          int next = Backoff.pause(attempt);
          if (next == attempt) {
            // The pauses have stopped growing, so this wait is a long one.
            requireLiveThreads();
          }
          attempt = next;
        }
        idle.decrementAndGet();
      } finally {
        watcher = null;
        watch.unlock();
        LockSupport.unpark(waitingCaller);
      }
    }
  }

  /** A worker that never ran never counts as idle, and the others would wait for good. */
  private void requireLiveThreads() {
    for (Thread helper : started) {
      if (helper != null && !helper.isAlive() && !ended) {
        throw new IllegalStateException(
            "the factory's thread '" + helper.getName() + "' ended without running its worker");
      }
    }
  }

  private boolean becomeWatcher(int worker) {
    if (worker != 0) {
      watch.lock();
      return true;
    }
    // Before it tries, so that a watcher which leaves after that sees whom to wake.
    waitingCaller = Thread.currentThread();
    try {
      while (!watch.tryLock()) {
        if (mustEnd(0)) {
          return false;
        }
        LockSupport.park(this);
      }
      return true;
    } finally {
      waitingCaller = null;
    }
  }

  private void runHelper(int index, IntToLongFunction work) {
    runWorker(index, work);
    if (workingHelpers.decrementAndGet() == 0) {
      LockSupport.unpark(waitingCaller);
    }
  }

  private void runWorker(int index, IntToLongFunction work) {
    try {
      tasks[index] = work.applyAsLong(index);
    } catch (Throwable e) {
      fail(e);
    }
  }

  private void fail(Throwable thrown) {
    failures[failed.getAndIncrement()] = thrown;
    end();
  }

  private void joinAll(@Nullable Thread[] helpers) {
    waitingCaller = Thread.currentThread();
    int attempt = 0;
    for (Thread helper : helpers) {
      while (helper != null && helper.isAlive()) {
        int next = Backoff.pause(attempt);
        if (next == attempt && workingHelpers.get() > 0) {
          Backoff.park(joiningNanos);
          next = workingHelpers.get() > 0 ? attempt : 0;
        }
        attempt = next;
      }
    }
    waitingCaller = null;
  }

  /** Attaches a later failure to the first, if it is another one and there is room. */
  @SuppressWarnings("ReferenceEquality")
  public static void suppress(Throwable first, @Nullable Throwable later) {
    try {
      if (later != null && later != first) {
        first.addSuppressed(later);
      }
    } catch (OutOfMemoryError e) {
      // The first failure matters more than the list of the others.
    }
  }
}
