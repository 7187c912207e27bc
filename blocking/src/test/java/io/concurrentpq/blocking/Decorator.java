package io.concurrentpq.blocking;

import static java.util.concurrent.TimeUnit.NANOSECONDS;

import java.util.concurrent.Delayed;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.RunnableScheduledFuture;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;

/** Stands for a scheduled task, with a longer delay, and tells when it is cancelled. */
class Decorator<T> implements RunnableScheduledFuture<T> {
  private final RunnableScheduledFuture<T> task;
  private final long extraNanos;
  private final Runnable onCancel;

  Decorator(RunnableScheduledFuture<T> task, long extraNanos, Runnable onCancel) {
    this.task = task;
    this.extraNanos = extraNanos;
    this.onCancel = onCancel;
  }

  @Override
  public boolean isPeriodic() {
    return task.isPeriodic();
  }

  @Override
  public long getDelay(TimeUnit unit) {
    return unit.convert(task.getDelay(NANOSECONDS) + extraNanos, NANOSECONDS);
  }

  @Override
  public int compareTo(Delayed other) {
    return task.compareTo(other instanceof Decorator<?> that ? that.task : other);
  }

  @Override
  public void run() {
    task.run();
  }

  @Override
  public boolean cancel(boolean mayInterruptIfRunning) {
    onCancel.run();
    return task.cancel(mayInterruptIfRunning);
  }

  @Override
  public boolean isCancelled() {
    return task.isCancelled();
  }

  @Override
  public boolean isDone() {
    return task.isDone();
  }

  @Override
  public T get() throws InterruptedException, ExecutionException {
    return task.get();
  }

  @Override
  public T get(long timeout, TimeUnit unit)
      throws InterruptedException, ExecutionException, TimeoutException {
    return task.get(timeout, unit);
  }
}
