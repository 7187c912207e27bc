package io.concurrentpq.blocking.internal.pool;

import static java.util.Objects.requireNonNull;
import static java.util.concurrent.TimeUnit.NANOSECONDS;

import io.concurrentpq.internal.StackCheck;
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
import java.util.function.Consumer;

/**
 * Implements {@code invokeAny}. The JDK's version wraps each task, so the tasks that it cancels
 * would stay queued.
 */
public final class Race {
  private Race() {}

  /**
   * Submits one task of a race.
   *
   * @param <T> the type of the result
   */
  public interface Starter<T> {
    /** Returns the task's future, which is given to the listener when it is done. */
    Future<T> start(Callable<T> task, Consumer<Future<T>> whenDone);
  }

  public static <T> T firstResult(Collection<? extends Callable<T>> tasks, Starter<T> starter)
      throws InterruptedException, ExecutionException {
    try {
      return firstResult(tasks, Long.MAX_VALUE, starter);
    } catch (TimeoutException e) {
      throw new AssertionError("a wait for ever timed out", e);
    }
  }

  public static <T> T firstResult(
      Collection<? extends Callable<T>> tasks, long nanos, Starter<T> starter)
      throws InterruptedException, ExecutionException, TimeoutException {
    StackCheck.ensureRoomForNestedCall();
    if (tasks.isEmpty()) {
      throw new IllegalArgumentException("there are no tasks");
    }
    long deadline = System.nanoTime() + Math.max(nanos, 0);
    BlockingQueue<Future<T>> ended = new LinkedBlockingQueue<>();
    List<Future<T>> started = new ArrayList<>(tasks.size());
    var waiting = tasks.iterator();
    ExecutionException failure = null;
    try {
      for (int failed = 0; failed < started.size() || waiting.hasNext(); ) {
        if (waiting.hasNext() && ended.isEmpty()) {
          started.add(starter.start(waiting.next(), ended::add));
          continue;
        }
        Future<T> next = ended.poll(deadline - System.nanoTime(), NANOSECONDS);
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
      // The tasks are cancelled in reverse, so that an interrupted worker does not start one that
      // is about to be cancelled.
      for (int i = started.size() - 1; i >= 0; i--) {
        started.get(i).cancel(true);
      }
    }
  }
}
