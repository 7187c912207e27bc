package io.concurrentpq.blocking.internal.pool;

import static java.util.Objects.requireNonNull;
import static java.util.concurrent.TimeUnit.NANOSECONDS;

import io.concurrentpq.blocking.PriorityExecutor;
import io.concurrentpq.blocking.internal.guard.Guard;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.Callable;
import java.util.concurrent.CancellationException;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Future;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeoutException;

/** Does {@code invokeAny}. The JDK's wraps each task, so its losers would stay in the queue. */
public final class Race {

  private Race() {}

  public static <T> T run(
      PriorityExecutor pool, long priority, Collection<? extends Callable<T>> tasks)
      throws InterruptedException, ExecutionException {
    try {
      return run(pool, priority, tasks, Guard.FOREVER);
    } catch (TimeoutException e) {
      throw new AssertionError("a wait for ever timed out", e);
    }
  }

  public static <T> T run(
      PriorityExecutor pool, long priority, Collection<? extends Callable<T>> tasks, long nanos)
      throws InterruptedException, ExecutionException, TimeoutException {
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
          PriorityTask<T> task = entrant(pool, priority, waiting.next(), ended);
          entered.add(task);
          pool.execute(task);
          continue;
        }
        Future<T> next = ended.poll(Math.max(nanos, 0) - (System.nanoTime() - start), NANOSECONDS);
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

  private static <T> PriorityTask<T> entrant(
      PriorityExecutor pool, long priority, Callable<T> callable, Collection<Future<T>> ended) {
    return new PriorityTask<>(pool, priority, callable) {
      @Override
      protected void done() {
        ended.add(this);
      }
    };
  }
}
