package io.concurrentpq.worklist;

import static java.util.Objects.requireNonNull;

import io.concurrentpq.ConcurrentPQ;
import io.concurrentpq.internal.Backoff;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.ThreadFactory;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.atomic.AtomicReference;
import java.util.concurrent.locks.LockSupport;
import java.util.concurrent.locks.ReentrantLock;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** One run of a {@link ParallelLoop}. */
final class Crew<V> {
  /*
   * A worker counts itself idle only when a delete has found nothing, after its own last insert. Null
   * means empty, so when all are idle at once nothing is left and nothing can be added.
   *
   * Tasks insert without telling anyone, which keeps their path free of shared counters. So one idle
   * worker, the watcher, polls the queue with growing pauses, and the others park behind it.
   */

  private final ConcurrentPQ<V> queue;
  private final int workers;
  private final int batchSize;
  private final Consumer<Crew<V>.Member> work;

  private final AtomicInteger idle = new AtomicInteger();
  private final AtomicLong received = new AtomicLong();
  private final AtomicReference<@Nullable Throwable> failure = new AtomicReference<>();
  private final ReentrantLock watch = new ReentrantLock();
  private volatile @Nullable Thread watcher;
  private volatile boolean ended;

  Crew(ConcurrentPQ<V> queue, int workers, int batchSize, Consumer<Crew<V>.Member> work) {
    this.queue = queue;
    this.workers = workers;
    this.batchSize = batchSize;
    this.work = work;
  }

  long run(ThreadFactory factory) throws InterruptedException {
    List<Thread> helpers = new ArrayList<>(workers);
    try {
      for (int index = 1; index < workers; index++) {
        Thread helper =
            requireNonNull(
                factory.newThread(new Member(index)), "the thread factory returned null");
        helpers.add(helper);
        helper.start();
      }
      new Member(0).run();
    } catch (RuntimeException | Error e) {
      fail(e);
    }
    boolean interrupted = joinAll(helpers);
    Throwable thrown = failure.get();
    if (thrown != null) {
      if (interrupted) {
        Thread.currentThread().interrupt();
      }
      Crew.<RuntimeException>rethrow(thrown);
    }
    if (interrupted) {
      throw new InterruptedException();
    }
    return received.get();
  }

  /** Returns whether this thread was interrupted, and clears its flag. */
  private static boolean joinAll(List<Thread> helpers) {
    boolean interrupted = Thread.interrupted();
    for (Thread helper : helpers) {
      while (helper.isAlive()) {
        try {
          helper.join();
        } catch (InterruptedException e) {
          interrupted = true;
        }
      }
    }
    return interrupted;
  }

  // Other JVM languages throw checked exceptions freely; the caller gets the very one thrown.
  @SuppressWarnings("unchecked")
  private static <T extends Throwable> void rethrow(Throwable thrown) throws T {
    throw (T) thrown;
  }

  private void end() {
    ended = true;
    LockSupport.unpark(watcher);
  }

  @SuppressWarnings("ReferenceEquality")
  private void fail(Throwable thrown) {
    end();
    Throwable first = failure.compareAndExchange(null, thrown);
    if (first != null && first != thrown) {
      first.addSuppressed(thrown);
    }
  }

  /** One worker, with the batch that it holds. */
  final class Member implements Runnable, ParallelLoop.Worker, ParallelLoop.Batch<V> {
    private final int index;
    private final long[] keys = new long[batchSize];

    @SuppressWarnings("unchecked")
    private final V[] values = (V[]) new Object[batchSize];

    private int size;

    /** How many entries of the batch a task has received. */
    private int handed;

    Member(int index) {
      this.index = index;
    }

    @Override
    public void run() {
      long total = 0;
      try {
        while (!mustEnd()) {
          size = queue.deleteMin(keys, values, 0, batchSize);
          if (size == 0) {
            awaitWork();
          } else {
            total += workOnBatch();
          }
        }
      } catch (InterruptedException e) {
        Thread.currentThread().interrupt();
        end();
      } catch (Throwable e) {
        fail(e);
      }
      received.addAndGet(total);
    }

    private int workOnBatch() {
      handed = 0;
      try {
        work.accept(this);
        return handed;
      } finally {
        if (handed < size) {
          queue.insertAll(keys, values, handed, size - handed);
        }
        Arrays.fill(values, 0, size, null);
      }
    }

    void runEach(ParallelLoop.Task<? super V> task) {
      do {
        int next = handed++;
        task.run(keys[next], values[next], this);
      } while (handed < size && !mustEnd());
    }

    void runWhole(ParallelLoop.BatchTask<V> task) {
      handed = size;
      task.run(this, this);
    }

    private boolean mustEnd() {
      if (index == 0 && Thread.currentThread().isInterrupted()) {
        end();
      }
      return ended;
    }

    private void awaitWork() throws InterruptedException {
      if (idle.incrementAndGet() == workers) {
        end();
        return;
      }
      if (index == 0) {
        watch.lockInterruptibly();
      } else {
        watch.lock();
      }
      try {
        watcher = Thread.currentThread();
        int attempt = 0;
        while (!mustEnd() && queue.isEmpty()) {
          attempt = Backoff.pause(attempt);
        }
        idle.decrementAndGet();
      } finally {
        watcher = null;
        watch.unlock();
      }
    }

    @Override
    public int index() {
      return index;
    }

    @Override
    public void stop() {
      end();
    }

    @Override
    public int size() {
      return size;
    }

    @Override
    public long key(int entry) {
      return keys[Objects.checkIndex(entry, size)];
    }

    @Override
    public V value(int entry) {
      return values[Objects.checkIndex(entry, size)];
    }
  }
}
