package io.concurrentpq.blocking.internal.pool;

import java.util.Collection;
import java.util.List;
import java.util.concurrent.AbstractExecutorService;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.function.Consumer;

/** A view of a pool that gives every task the same priority. It shares the pool's life cycle. */
public abstract class PoolView extends AbstractExecutorService {
  private final ExecutorService pool;

  protected PoolView(ExecutorService pool) {
    this.pool = pool;
  }

  /** Submits one task of {@code invokeAny}, as {@link Race.Starter} describes. */
  protected abstract <T> Future<T> enterRace(Callable<T> task, Consumer<Future<T>> whenDone);

  @Override
  public final <T> T invokeAny(Collection<? extends Callable<T>> tasks)
      throws InterruptedException, ExecutionException {
    return Race.<T>firstResult(tasks, this::enterRace);
  }

  @Override
  public final <T> T invokeAny(Collection<? extends Callable<T>> tasks, long timeout, TimeUnit unit)
      throws InterruptedException, ExecutionException, TimeoutException {
    return Race.<T>firstResult(tasks, unit.toNanos(timeout), this::enterRace);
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
