package io.concurrentpq.spring;

import java.util.concurrent.Delayed;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.RunnableScheduledFuture;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;

/** The future of a scheduled task, which runs what a {@code TaskDecorator} made of that task. */
final class DecoratedTimer<T> implements RunnableScheduledFuture<T> {
  private final RunnableScheduledFuture<T> timer;
  private final Runnable decorated;

  DecoratedTimer(RunnableScheduledFuture<T> timer, Runnable decorated) {
    this.timer = timer;
    this.decorated = decorated;
  }

  @Override
  public void run() {
    decorated.run();
  }

  @Override
  public boolean isPeriodic() {
    return timer.isPeriodic();
  }

  @Override
  public long getDelay(TimeUnit unit) {
    return timer.getDelay(unit);
  }

  @Override
  public int compareTo(Delayed other) {
    // Delays are read at different moments, so only the timers themselves compare exactly.
    return timer.compareTo(other instanceof DecoratedTimer<?> peer ? peer.timer : other);
  }

  @Override
  public T get() throws InterruptedException, ExecutionException {
    return timer.get();
  }

  @Override
  public T get(long timeout, TimeUnit unit)
      throws InterruptedException, ExecutionException, TimeoutException {
    return timer.get(timeout, unit);
  }

  @Override
  public boolean isDone() {
    return timer.isDone();
  }

  @Override
  public boolean cancel(boolean mayInterruptIfRunning) {
    return timer.cancel(mayInterruptIfRunning);
  }

  @Override
  public boolean isCancelled() {
    return timer.isCancelled();
  }

  @Override
  public String toString() {
    return timer.toString();
  }
}
