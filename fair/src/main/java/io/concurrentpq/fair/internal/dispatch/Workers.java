package io.concurrentpq.fair.internal.dispatch;

import static java.util.Objects.requireNonNull;

import com.google.errorprone.annotations.concurrent.GuardedBy;
import io.concurrentpq.internal.Backoff;
import io.concurrentpq.internal.IntrusiveList;
import io.concurrentpq.internal.Throwables;
import io.concurrentpq.internal.TurnLock;
import java.util.concurrent.Executor;
import java.util.concurrent.ThreadFactory;
import java.util.concurrent.locks.LockSupport;
import org.jspecify.annotations.Nullable;

/**
 * A pool that starts a thread only if none is idle. So ten thousand slots for async tasks do not
 * become ten thousand threads, as they would in the JDK's fixed pool.
 */
@SuppressWarnings("NonAtomicVolatileUpdate") // Written under the lock, and read without it.
final class Workers implements Executor {
  /*
   * Jobs wait in one queue. At most one thread, the seeker, is awake and looking for a job. When it
   * takes one and others remain, it wakes the next seeker. So a burst costs its caller one wake-up, and
   * wakes no more threads than it can keep busy.
   *
   * Invariant: while a job waits, there is a seeker, or one on its way, or no thread is idle. In the
   * last case at least the maximum number of threads exists.
   */

  private final TurnLock lock = new TurnLock();
  private final ThreadFactory factory;
  private final long keepAliveNanos;

  @GuardedBy("lock")
  private final IntrusiveList<Worker> idle = new IntrusiveList<>();

  @GuardedBy("lock")
  private final IntrusiveList<WaitingJob> jobs = new IntrusiveList<>();

  @GuardedBy("lock")
  private int maxThreads;

  @GuardedBy("lock")
  private int threads;

  /** The seeker and the idle ones. */
  @GuardedBy("lock")
  private int freeThreads;

  private volatile int waitingJobs;
  private volatile @Nullable Worker seeker;
  private volatile boolean shutDown;

  private static final class WaitingJob extends IntrusiveList.Link<WaitingJob> {
    final Runnable job;

    WaitingJob(Runnable job) {
      this.job = job;
    }
  }

  Workers(ThreadFactory factory, int maxThreads, long keepAliveNanos) {
    this.factory = factory;
    this.maxThreads = maxThreads;
    this.keepAliveNanos = keepAliveNanos;
  }

  @Override
  public void execute(Runnable job) {
    WaitingJob waiting = new WaitingJob(job);
    boolean needsThread;
    Thread sleeper = null;
    lock.lock();
    try {
      needsThread = waitingJobs >= freeThreads && threads < maxThreads;
      if (!needsThread) {
        jobs.addLast(waiting);
        waitingJobs++;
        sleeper = appointSeeker();
      }
    } finally {
      lock.unlock();
    }
    LockSupport.unpark(sleeper);
    if (needsThread) {
      start(job);
    }
  }

  /** Raises the maximum. It need never be lowered, as threads without work end by themselves. */
  void allowThreads(int count) {
    lock.lock();
    try {
      maxThreads = Math.max(maxThreads, count);
    } finally {
      lock.unlock();
    }
  }

  /** Ends each thread once it is idle. */
  void shutDown() {
    shutDown = true;
    Worker last;
    lock.lock();
    try {
      last = idle.last();
    } finally {
      lock.unlock();
    }
    if (last != null) {
      // As it ends, it wakes the next.
      LockSupport.unpark(last.thread);
    }
  }

  /** Returns the thread to wake, if any: the latest to go idle, so that the others time out. */
  @GuardedBy("lock")
  private @Nullable Thread appointSeeker() {
    Worker worker = idle.last();
    if (seeker != null || worker == null || waitingJobs == 0) {
      return null;
    }
    idle.remove(worker);
    seeker = worker;
    return worker.thread;
  }

  /** Counts a thread only once it has started, so that no job waits for one that fails to. */
  private void start(Runnable job) {
    factory.newThread(new Worker(job)).start();
    lock.lock();
    try {
      threads++;
    } finally {
      lock.unlock();
    }
  }

  private final class Worker extends IntrusiveList.Link<Worker> implements Runnable {
    @Nullable Thread thread;
    private @Nullable Runnable job;

    /** What a wait has thrown, as it does if an agent forbids this thread to block. */
    private @Nullable Throwable waitFailure;

    Worker(Runnable job) {
      this.job = job;
    }

    @Override
    public void run() {
      thread = Thread.currentThread();
      do {
        runJob();
      } while (awaitJob());
      if (shutDown) {
        shutDown();
      }
      if (waitFailure != null) {
        throw Throwables.rethrow(waitFailure);
      }
    }

    /** A method of its own, so that an idle thread's stack does not keep the job alive. */
    private void runJob() {
      Runnable next = requireNonNull(job);
      job = null;
      try {
        next.run();
      } catch (Throwable e) {
        // The thread goes on, as jobs may be waiting for it.
        Throwables.reportUncaught(e);
      }
    }

    /** Returns false, no longer counted, if no job came. */
    private boolean awaitJob() {
      for (boolean first = true; !takeJobOrRest(first); first = false) {
        if (seeker == this) {
          spin();
        } else if (!sleep()) {
          return false;
        }
      }
      return true;
    }

    /** Without a job, a thread that has just been busy may become the seeker. Any other is idle. */
    private boolean takeJobOrRest(boolean wasBusy) {
      Thread sleeper = null;
      lock.lock();
      try {
        if (wasBusy) {
          freeThreads++;
        } else {
          seeker = null;
        }
        WaitingJob first = jobs.pollFirst();
        if (first != null) {
          job = first.job;
          waitingJobs--;
          freeThreads--;
          sleeper = appointSeeker();
        } else if (wasBusy && seeker == null) {
          seeker = this;
        } else {
          idle.addLast(this);
        }
      } finally {
        lock.unlock();
      }
      LockSupport.unpark(sleeper);
      return job != null;
    }

    private void spin() {
      for (int attempt = 0; waitingJobs == 0 && attempt < Backoff.SPINNING_ATTEMPTS; ) {
        attempt = Backoff.pause(attempt);
      }
    }

    /** Returns true as the seeker, or false once it has retired. */
    private boolean sleep() {
      while (seeker != this) {
        parkForKeepAlive();
        if (seeker != this && retire()) {
          return false;
        }
      }
      return true;
    }

    private void parkForKeepAlive() {
      long start = System.nanoTime();
      try {
        for (long left = keepAliveNanos; seeker != this && !shutDown && left > 0; ) {
          Thread.interrupted();
          LockSupport.parkNanos(this, left);
          left = keepAliveNanos - (System.nanoTime() - start);
        }
      } catch (RuntimeException | Error e) {
        waitFailure = e;
      }
    }

    /** Refuses while a waiting job counts on this thread, as no other was started for it. */
    private boolean retire() {
      lock.lock();
      try {
        if (seeker == this || (waitingJobs >= freeThreads && !shutDown)) {
          return false;
        }
        idle.remove(this);
        freeThreads--;
        threads--;
        return true;
      } finally {
        lock.unlock();
      }
    }
  }
}
