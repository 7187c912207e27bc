package io.concurrentpq.blocking.internal.scheduler;

import io.concurrentpq.blocking.internal.pool.PoolView;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.RunnableFuture;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.ScheduledFuture;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;

/** A scheduler seen with one priority for all tasks. */
public abstract class SchedulerView extends PoolView implements ScheduledExecutorService {
  private final Scheduling scheduling;

  protected SchedulerView(ExecutorService scheduler, Scheduling scheduling) {
    super(scheduler);
    this.scheduling = scheduling;
  }

  /** Schedules at the view's priority. Times are in nanoseconds, and the period is signed. */
  protected abstract TimedTask<?> start(Runnable task, long delay, long period);

  protected abstract <T> TimedTask<T> start(Callable<T> task, long delay);

  @Override
  public ScheduledFuture<?> schedule(Runnable task, long delay, TimeUnit unit) {
    return start(task, unit.toNanos(delay), 0).decorated();
  }

  @Override
  public <T> ScheduledFuture<T> schedule(Callable<T> task, long delay, TimeUnit unit) {
    return start(task, unit.toNanos(delay)).decorated();
  }

  @Override
  public ScheduledFuture<?> scheduleAtFixedRate(
      Runnable task, long delay, long period, TimeUnit unit) {
    return start(task, unit.toNanos(delay), Periods.rate(unit.toNanos(period))).decorated();
  }

  @Override
  public ScheduledFuture<?> scheduleWithFixedDelay(
      Runnable task, long delay, long gap, TimeUnit unit) {
    return start(task, unit.toNanos(delay), Periods.gap("delay", unit.toNanos(gap))).decorated();
  }

  @Override
  @SuppressWarnings("FutureReturnValueIgnored")
  public void execute(Runnable task) {
    start(task, 0, 0);
  }

  @Override
  public Future<?> submit(Runnable task) {
    return start(task, 0, 0).decorated();
  }

  @Override
  public <T> Future<T> submit(Runnable task, T result) {
    return start(Executors.callable(task, result), 0).decorated();
  }

  @Override
  public <T> Future<T> submit(Callable<T> task) {
    return start(task, 0).decorated();
  }

  @Override
  protected <T> RunnableFuture<T> newTaskFor(Callable<T> task) {
    return scheduling.newInvocation(task);
  }

  @Override
  protected <T> RunnableFuture<T> newTaskFor(Runnable task, T result) {
    return scheduling.newInvocation(Executors.callable(task, result));
  }

  @Override
  protected <T> Future<T> enterRace(Callable<T> task, Consumer<Future<T>> whenDone) {
    return Scheduling.enterRace(this, newTaskFor(task), whenDone);
  }
}
