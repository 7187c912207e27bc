package io.concurrentpq.blocking.internal.pool;

import static java.util.Objects.requireNonNull;
import static java.util.concurrent.TimeUnit.NANOSECONDS;

import io.concurrentpq.blocking.internal.monitor.Monitor;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.concurrent.AbstractExecutorService;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.Callable;
import java.util.concurrent.CancellationException;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Future;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.RunnableFuture;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.function.Consumer;

/** A pool seen with one priority for all tasks. Its life cycle is the pool's. */
public abstract class PoolView extends AbstractExecutorService {
  private final ExecutorService pool;

  protected PoolView(ExecutorService pool) {
    this.pool = pool;
  }

  /** Returns a future to execute, which gives itself to the listener when it is done. */
  protected abstract <T> RunnableFuture<T> newEntrant(
      Callable<T> task, Consumer<Future<T>> whenDone);

  @Override
  public final <T> T invokeAny(Collection<? extends Callable<T>> tasks)
      throws InterruptedException, ExecutionException {
    try {
      return invokeAny(tasks, Monitor.FOREVER, NANOSECONDS);
    } catch (TimeoutException e) {
      throw new AssertionError("a wait for ever timed out", e);
    }
  }

  /** The JDK's wraps each task, so its losers would stay in the queue. */
  @Override
  public final <T> T invokeAny(Collection<? extends Callable<T>> tasks, long timeout, TimeUnit unit)
      throws InterruptedException, ExecutionException, TimeoutException {
    long nanos = Math.max(unit.toNanos(timeout), 0);
    if (tasks.isEmpty()) {
      throw new IllegalArgumentException("there are no tasks");
    }
    long start = System.nanoTime();
    BlockingQueue<Future<T>> ended = new LinkedBlockingQueue<>();
    List<Future<T>> entered = new ArrayList<>();
    var waiting = tasks.iterator();
    ExecutionException failure = null;
    try {
      for (int failed = 0; failed < entered.size() || waiting.hasNext(); ) {
        if (waiting.hasNext() && ended.isEmpty()) {
          RunnableFuture<T> task = newEntrant(waiting.next(), ended::add);
          entered.add(task);
          execute(task);
          continue;
        }
        Future<T> next = ended.poll(nanos - (System.nanoTime() - start), NANOSECONDS);
        if (next == null) {
          throw new TimeoutException();
        }
        try {
          return next.get();
        } catch (ExecutionException e) {
          failure = e;
        } catch (CancellationException e) {
          failure = new ExecutionException(e);
        }
        failed++;
      }
      throw requireNonNull(failure);
    } finally {
      // From the last, so that a thread that is freed does not start the next loser.
      for (int i = entered.size() - 1; i >= 0; i--) {
        entered.get(i).cancel(true);
      }
    }
  }

  @Override
  public final void shutdown() {
    pool.shutdown();
  }

  @Override
  public final List<Runnable> shutdownNow() {
    return pool.shutdownNow();
  }

  @Override
  public final boolean isShutdown() {
    return pool.isShutdown();
  }

  @Override
  public final boolean isTerminated() {
    return pool.isTerminated();
  }

  @Override
  public final boolean awaitTermination(long timeout, TimeUnit unit) throws InterruptedException {
    return pool.awaitTermination(timeout, unit);
  }
}
