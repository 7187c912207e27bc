package io.concurrentpq.fair;

import io.concurrentpq.fair.internal.Chain;
import io.concurrentpq.internal.Backoff;
import io.concurrentpq.internal.TurnLock;
import java.util.concurrent.Executor;
import java.util.concurrent.ThreadFactory;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.locks.LockSupport;
import org.jspecify.annotations.Nullable;

/**
 * The default threads. One is started only if none is idle, so that ten thousand places for async
 * tasks do not become ten thousand threads, as they would in the JDK's fixed pool.
 */
@SuppressWarnings("NonAtomicVolatileUpdate") // Written under the lock, and read without it.
final class OwnThreads implements Executor {
  /*
   * Jobs wait in one line. At most one thread, the seeker, is awake and looking for one. When it takes
   * a job and others remain, it wakes the next seeker. So a burst costs its caller one wake-up, and
   * wakes no more threads than it can keep busy.
   *
   * Invariant: while a job waits, there is a seeker, or one on its way, or no thread is idle. In the
   * last case the job has had a thread started for it, unless the most threads exist.
   *
   * The lock guards both chains, the seeker and the count.
   */

  private static final AtomicInteger THREAD_NUMBERS = new AtomicInteger();

  private final TurnLock lock = new TurnLock();
  private final Chain<Worker> idle = new Chain<>();
  private final Chain<Chain.Ref<Runnable>> jobs = new Chain<>();
  private final ThreadFactory factory;
  private final int most;
  private final long keepAliveNanos;

  private int threads;

  /** The seeker and the idle ones. */
  private int freeThreads;

  private volatile int waitingJobs;
  private volatile @Nullable Worker seeker;
  private volatile boolean shutDown;

  OwnThreads(ThreadFactory factory, int most, long keepAliveNanos) {
    this.factory = factory;
    this.most = most;
    this.keepAliveNanos = keepAliveNanos;
  }

  /** Returns a factory whose threads inherit nothing from the caller that happens to start them. */
  static ThreadFactory named(String prefix) {
    return job -> {
      Thread thread = new Thread(null, job, prefix + THREAD_NUMBERS.incrementAndGet(), 0, false);
      thread.setDaemon(false);
      return thread;
    };
  }

  @Override
  public void execute(Runnable job) {
    Chain.Ref<Runnable> link = new Chain.Ref<>(job);
    boolean needsThread;
    Thread sleeper = null;
    lock.lock();
    try {
      needsThread = waitingJobs >= freeThreads && threads < most;
      if (needsThread) {
        threads++;
      } else {
        jobs.append(link);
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

  /** Ends each thread once it is idle. */
  void shutDown() {
    shutDown = true;
    lock.lock();
    Worker last = idle.last();
    lock.unlock();
    if (last != null) {
      // As it ends, it wakes the next.
      LockSupport.unpark(last.thread);
    }
  }

  /** Returns the thread to wake, if any: the latest to go idle, so that the others time out. */
  private @Nullable Thread appointSeeker() {
    Worker worker = idle.last();
    if (seeker != null || worker == null || waitingJobs == 0) {
      return null;
    }
    idle.unlink(worker);
    seeker = worker;
    return worker.thread;
  }

  private void start(Runnable job) {
    try {
      factory.newThread(new Worker(job)).start();
    } catch (RuntimeException | Error e) {
      uncount();
      throw e;
    }
  }

  private void uncount() {
    lock.lock();
    threads--;
    lock.unlock();
  }

  private final class Worker extends Chain.Link<Worker> implements Runnable {
    @Nullable Thread thread;
    private @Nullable Runnable job;

    Worker(Runnable job) {
      this.job = job;
    }

    @Override
    public void run() {
      thread = Thread.currentThread();
      try {
        do {
          runJob();
        } while (awaitJob());
      } catch (RuntimeException | Error e) {
        uncount();
        throw e;
      }
      if (shutDown) {
        shutDown();
      }
    }

    /** A method of its own, so that an idle thread's stack does not keep the job alive. */
    private void runJob() {
      Runnable next = job;
      job = null;
      Thread.interrupted();
      if (next != null) {
        next.run();
      }
    }

    /** Returns false, no longer counted, if none came. */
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
        Chain.Ref<Runnable> first = jobs.first();
        if (first != null) {
          jobs.unlink(first);
          job = first.value;
          waitingJobs--;
          freeThreads--;
          sleeper = appointSeeker();
        } else if (wasBusy && seeker == null) {
          seeker = this;
        } else {
          idle.append(this);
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
        long start = System.nanoTime();
        for (long left = keepAliveNanos; seeker != this && !shutDown && left > 0; ) {
          Thread.interrupted();
          LockSupport.parkNanos(this, left);
          left = keepAliveNanos - (System.nanoTime() - start);
        }
        if (seeker != this && retire()) {
          return false;
        }
      }
      return true;
    }

    /** Refuses while a waiting job counts on this thread, as no other was started for it. */
    private boolean retire() {
      lock.lock();
      try {
        if (seeker == this || (waitingJobs >= freeThreads && !shutDown)) {
          return false;
        }
        idle.unlink(this);
        freeThreads--;
        threads--;
        return true;
      } finally {
        lock.unlock();
      }
    }
  }
}
