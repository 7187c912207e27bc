package io.concurrentpq.fair;

import io.concurrentpq.fair.internal.Chain;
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
final class OwnThreads implements Executor {
  /*
   * The lock guards both chains and the count. Jobs wait only while the most threads exist and none
   * is idle, which is the moment between a thread's giving up its place and its coming back here.
   */

  private static final AtomicInteger THREAD_NUMBERS = new AtomicInteger();

  private final TurnLock lock = new TurnLock();
  private final Chain<Worker> idle = new Chain<>();
  private final Chain<Chain.Ref<Runnable>> waiting = new Chain<>();
  private final ThreadFactory factory;
  private final int most;
  private final long keepAliveNanos;
  private int count;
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
    Worker worker;
    lock.lock();
    try {
      // The latest to go idle, so that the others time out.
      worker = idle.last();
      if (worker != null) {
        idle.unlink(worker);
        worker.job = job;
      } else if (count < most) {
        count++;
      } else {
        waiting.append(new Chain.Ref<>(job));
        return;
      }
    } finally {
      lock.unlock();
    }
    if (worker == null) {
      start(job);
    } else {
      LockSupport.unpark(worker.thread);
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

  private void start(Runnable job) {
    try {
      Worker worker = new Worker();
      worker.job = job;
      factory.newThread(worker).start();
    } catch (RuntimeException | Error e) {
      uncount();
      throw e;
    }
  }

  private void uncount() {
    lock.lock();
    count--;
    lock.unlock();
  }

  private final class Worker extends Chain.Link<Worker> implements Runnable {
    @Nullable Thread thread;
    volatile @Nullable Runnable job;

    @Override
    public void run() {
      thread = Thread.currentThread();
      try {
        do {
          runJob();
        } while (takeWaitingJob() || awaitJob());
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

    /** Goes idle if there is none. */
    private boolean takeWaitingJob() {
      lock.lock();
      try {
        Chain.Ref<Runnable> first = waiting.first();
        if (first == null) {
          idle.append(this);
          return false;
        }
        waiting.unlink(first);
        job = first.value;
        return true;
      } finally {
        lock.unlock();
      }
    }

    /** Returns false, no longer counted, if none came. */
    private boolean awaitJob() {
      long start = System.nanoTime();
      for (long left = keepAliveNanos; job == null && !shutDown && left > 0; ) {
        Thread.interrupted();
        LockSupport.parkNanos(this, left);
        left = keepAliveNanos - (System.nanoTime() - start);
      }
      return job != null || !retire();
    }

    private boolean retire() {
      lock.lock();
      try {
        if (job != null) {
          return false;
        }
        idle.unlink(this);
        count--;
        return true;
      } finally {
        lock.unlock();
      }
    }
  }
}
