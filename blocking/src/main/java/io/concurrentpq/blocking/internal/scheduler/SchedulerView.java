package io.concurrentpq.blocking.internal.scheduler;

import io.concurrentpq.blocking.internal.pages.Repetition;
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

/** A view of a scheduler that gives every task the same priority. */
public final class SchedulerView extends PoolView implements ScheduledExecutorService {
  private final Scheduling scheduling;
  private final long priority;

  public SchedulerView(ExecutorService scheduler, Scheduling scheduling, long priority) {
    super(scheduler);
    this.scheduling = scheduling;
    this.priority = priority;
  }

  @Override
  public ScheduledFuture<?> schedule(Runnable task, long delay, TimeUnit unit) {
    return scheduling.schedule(priority, task, unit.toNanos(delay), null).decorated();
  }

  @Override
  public <T> ScheduledFuture<T> schedule(Callable<T> task, long delay, TimeUnit unit) {
    return scheduling.schedule(priority, task, unit.toNanos(delay)).decorated();
  }

  @Override
  public ScheduledFuture<?> scheduleAtFixedRate(
      Runnable task, long delay, long period, TimeUnit unit) {
    return scheduling
        .schedule(priority, task, unit.toNanos(delay), Repetition.atFixedRate(unit.toNanos(period)))
        .decorated();
  }

  @Override
  public ScheduledFuture<?> scheduleWithFixedDelay(
      Runnable task, long delay, long gap, TimeUnit unit) {
    return scheduling
        .schedule(
            priority,
            task,
            unit.toNanos(delay),
            Repetition.withFixedDelay("delay", unit.toNanos(gap)))
        .decorated();
  }

  @Override
  @SuppressWarnings("FutureReturnValueIgnored")
  public void execute(Runnable task) {
    scheduling.schedule(priority, task, 0, null);
  }

  @Override
  public Future<?> submit(Runnable task) {
    return scheduling.schedule(priority, task, 0, null).decorated();
  }

  @Override
  public <T> Future<T> submit(Runnable task, T result) {
    return scheduling.schedule(priority, Executors.callable(task, result), 0).decorated();
  }

  @Override
  public <T> Future<T> submit(Callable<T> task) {
    return scheduling.schedule(priority, task, 0).decorated();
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
    return Invocation.enterRace(this, newTaskFor(task), whenDone);
  }
}
