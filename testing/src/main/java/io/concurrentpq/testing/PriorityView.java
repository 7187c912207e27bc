package io.concurrentpq.testing;

import static java.util.Objects.requireNonNull;
import static java.util.concurrent.TimeUnit.NANOSECONDS;

import java.util.Collection;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Future;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import org.jspecify.annotations.Nullable;

/** The standard methods of a scheduler in manual time, with one priority for every task. */
final class PriorityView implements ScheduledExecutorService, AutoCloseable {
  private final Timeline timeline;
  private final Driver driver;
  private final long priority;

  PriorityView(Timeline timeline, Driver driver, long priority) {
    this.timeline = timeline;
    this.driver = driver;
    this.priority = priority;
  }

  @Override
  @SuppressWarnings("FutureReturnValueIgnored") // The driver reports what a Runnable throws.
  public void execute(Runnable task) {
    submit(task);
  }

  @Override
  public Future<?> submit(Runnable task) {
    return add(once(task, null), 0);
  }

  @Override
  public <T> Future<T> submit(Runnable task, T result) {
    return add(once(task, result), 0);
  }

  @Override
  public <T> Future<T> submit(Callable<T> task) {
    return schedule(task, 0, NANOSECONDS);
  }

  @Override
  public ManualTask<?> schedule(Runnable task, long delay, TimeUnit unit) {
    return add(once(task, null), Times.nanos(delay, unit));
  }

  @Override
  public <T> ManualTask<T> schedule(Callable<T> task, long delay, TimeUnit unit) {
    requireNonNull(task, "task is null");
    return add(new ManualTask<>(timeline, driver, task), Times.nanos(delay, unit));
  }

  @Override
  public ManualTask<?> scheduleAtFixedRate(Runnable task, long delay, long period, TimeUnit unit) {
    return add(periodic(task, period, unit, true), Times.nanos(delay, unit));
  }

  @Override
  public ManualTask<?> scheduleWithFixedDelay(
      Runnable task, long delay, long period, TimeUnit unit) {
    return add(periodic(task, period, unit, false), Times.nanos(delay, unit));
  }

  @Override
  public <T> List<Future<T>> invokeAll(Collection<? extends Callable<T>> tasks)
      throws InterruptedException {
    return invokeAll(tasks, Long.MAX_VALUE, NANOSECONDS);
  }

  @Override
  public <T> List<Future<T>> invokeAll(
      Collection<? extends Callable<T>> tasks, long timeout, TimeUnit unit)
      throws InterruptedException {
    return new Invocation<T>(timeline, driver, priority, tasks, Times.nanos(timeout, unit)).all();
  }

  @Override
  public <T> T invokeAny(Collection<? extends Callable<T>> tasks)
      throws InterruptedException, ExecutionException {
    try {
      return invokeAny(tasks, Long.MAX_VALUE, NANOSECONDS);
    } catch (TimeoutException e) {
      throw new AssertionError("a call without a timeout timed out", e);
    }
  }

  @Override
  public <T> T invokeAny(Collection<? extends Callable<T>> tasks, long timeout, TimeUnit unit)
      throws InterruptedException, ExecutionException, TimeoutException {
    return new Invocation<T>(timeline, driver, priority, tasks, Times.nanos(timeout, unit)).any();
  }

  @Override
  public void shutdown() {
    timeline.shutdown();
  }

  @Override
  public List<Runnable> shutdownNow() {
    return timeline.stop();
  }

  @Override
  public boolean isShutdown() {
    return timeline.isShutdown();
  }

  @Override
  public boolean isTerminated() {
    return timeline.isTerminated();
  }

  @Override
  public boolean awaitTermination(long timeout, TimeUnit unit) throws InterruptedException {
    return awaitEnd("awaitTermination", Times.nanos(timeout, unit));
  }

  @Override
  public void close() {
    driver.refuseInsideTask("close");
    shutdown();
    driver.runUntilNothingIsDue();
    try {
      awaitEnd("close", Long.MAX_VALUE);
    } catch (InterruptedException e) {
      shutdownNow();
      Thread.currentThread().interrupt();
    }
  }

  @Override
  public String toString() {
    return "ManualScheduler[%s, %d pending%s%s]"
        .formatted(
            timeline.now(),
            timeline.size(),
            isShutdown() ? ", shut down" : "",
            priority == 0 ? "" : ", at priority " + priority);
  }

  private boolean awaitEnd(String name, long nanos) throws InterruptedException {
    return isTerminated()
        || (driver.mayWait(name, this, nanos) && timeline.await(timeline::isTerminated, nanos));
  }

  private <T> ManualTask<T> add(ManualTask<T> task, long delayNanos) {
    timeline.add(task, priority, delayNanos);
    driver.noteDelay(delayNanos);
    return task;
  }

  private <T> ManualTask<T> once(Runnable task, @Nullable T result) {
    return new ManualTask<>(
        timeline, driver, requireNonNull(task, "task is null"), result, 0, false);
  }

  private ManualTask<?> periodic(Runnable task, long period, TimeUnit unit, boolean fixedRate) {
    requireNonNull(task, "task is null");
    long nanos = Times.nanos(period, unit);
    if (nanos <= 0) {
      throw new IllegalArgumentException(
          "period is " + period + " " + unit + ": pass more than zero");
    }
    return new ManualTask<>(timeline, driver, task, null, nanos, fixedRate);
  }
}
