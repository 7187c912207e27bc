package io.concurrentpq.testing;

import static java.util.Objects.requireNonNull;

import java.time.Instant;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.CancellationException;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Future;
import java.util.concurrent.TimeoutException;

/** One call of {@code invokeAll} or {@code invokeAny}, whose timeout is in manual time. */
final class Invocation<T> {
  private final Timeline timeline;
  private final Driver driver;
  private final long priority;
  private final Instant end;
  private final List<ManualTask<T>> futures = new ArrayList<>();

  Invocation(
      Timeline timeline,
      Driver driver,
      long priority,
      Collection<? extends Callable<T>> tasks,
      long timeoutNanos) {
    this.timeline = timeline;
    this.driver = driver;
    this.priority = priority;
    end = Times.after(timeline.now(), timeoutNanos);
    for (Callable<T> task : requireNonNull(tasks, "tasks is null")) {
      requireNonNull(task, "task is null");
      futures.add(new ManualTask<>(timeline, driver, () -> callWithinTimeout(task)));
    }
  }

  /** Runs what is due, and returns the futures. Those that ran out of time are cancelled. */
  List<Future<T>> all() throws InterruptedException {
    try {
      submit();
      driver.runDueUntil(this::hasTimedOut);
      return new ArrayList<>(futures);
    } finally {
      cancel();
    }
  }

  /** Runs what is due until a task has succeeded, and cancels the others. */
  T any() throws InterruptedException, ExecutionException, TimeoutException {
    if (futures.isEmpty()) {
      throw new IllegalArgumentException("tasks is empty: pass at least one");
    }
    try {
      submit();
      Throwable failure = null;
      for (ManualTask<T> future : futures) {
        driver.runDueUntil(() -> future.isDone() || hasTimedOut());
        // It has not run if the time ran out, or if shutdownNow took it away.
        future.cancel(false);
        try {
          return future.get();
        } catch (ExecutionException e) {
          failure = e.getCause();
        } catch (CancellationException e) {
          if (hasTimedOut()) {
            throw new TimeoutException("no task had succeeded by " + end);
          }
          failure = e;
        }
      }
      throw new ExecutionException(failure);
    } finally {
      cancel();
    }
  }

  private void submit() throws InterruptedException {
    if (!futures.isEmpty() && Thread.interrupted()) {
      throw new InterruptedException();
    }
    if (!hasTimedOut()) {
      for (ManualTask<T> future : futures) {
        timeline.add(future, priority, 0);
        driver.noteDelay(0);
      }
    }
  }

  /** A task that jumps past the timeout would have been cancelled while it ran. */
  private T callWithinTimeout(Callable<T> task) throws Exception {
    try {
      return task.call();
    } finally {
      if (timeline.now().isAfter(end)) {
        cancel();
      }
    }
  }

  private boolean hasTimedOut() {
    return !timeline.now().isBefore(end);
  }

  private void cancel() {
    futures.forEach(future -> future.cancel(false));
  }
}
