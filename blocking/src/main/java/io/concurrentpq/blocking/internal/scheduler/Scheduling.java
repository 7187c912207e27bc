package io.concurrentpq.blocking.internal.scheduler;

import static java.util.Objects.requireNonNull;
import static java.util.concurrent.TimeUnit.NANOSECONDS;

import io.concurrentpq.blocking.internal.pages.Timers;
import io.concurrentpq.blocking.internal.pool.PoolState;
import io.concurrentpq.blocking.internal.pool.Rejection;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.Executor;
import java.util.concurrent.Future;
import java.util.concurrent.RejectedExecutionHandler;
import java.util.concurrent.RunnableFuture;
import java.util.concurrent.RunnableScheduledFuture;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** What a scheduler's tasks share: its timers, its threads, and the rules of its shutdown. */
public final class Scheduling implements PoolState {
  public final Timers timers;
  public final SchedulerQueue queue;
  public final Workers workers;
  public final Termination termination;

  final Options options;
  final Hooks hooks;

  /** Null unless tasks run on another executor. */
  final @Nullable HandOvers handOvers;

  /** The shutdowns that have yet to remove what they rule out. */
  private final AtomicInteger sweeps = new AtomicInteger();

  private volatile boolean stopped;

  public Scheduling(Timers timers, Options options, Hooks hooks) {
    this.timers = timers;
    this.options = options;
    this.hooks = hooks;
    TimedTask.load();
    termination = new Termination(hooks::terminated);
    Executor runOn = options.runOn();
    handOvers = runOn == null ? null : new HandOvers(runOn, this);
    queue = new SchedulerQueue(this);
    workers = new Workers(new SchedulerWorkerQueue(queue, timers, handOvers), hooks, termination);
  }

  public long now() {
    return timers.clock.now();
  }

  /** With a period of 0 the task runs once. A negative one is a fixed delay. */
  public TimedTask<?> newTask(Runnable task, long time, long priority, long period) {
    Runnable action = options.wrapping().around(task);
    if (period != 0) {
      return new PeriodicTask(this, action, time, priority, period);
    }
    return task instanceof Invocation<?> invocation
        ? invocation.newCarrier(this, action, time, priority)
        : new TimedTask<@Nullable Object>(this, action, time, priority);
  }

  public <T> TimedTask<T> newTask(Callable<T> task, long time, long priority) {
    return new TimedTask<>(this, options.wrapping().around(task), time, priority);
  }

  public <T> RunnableFuture<T> newInvocation(Callable<T> task) {
    return new Invocation<>(options, task);
  }

  /** Submits a future for {@code invokeAny}. It is a subclass's, or else an {@link Invocation}. */
  public static <T> Future<T> enterRace(
      Executor executor, RunnableFuture<T> future, Consumer<Future<T>> whenDone) {
    if (future instanceof Invocation<T> invocation) {
      invocation.whenDone = whenDone;
      executor.execute(invocation);
    } else {
      executor.execute(
          () -> {
            future.run();
            whenDone.accept(future);
          });
    }
    return future;
  }

  /** Returns false if the task has to be rejected. */
  public boolean admit(TimedTask<?> task, RunnableScheduledFuture<?> decorated, long now) {
    if (requireNonNull(decorated, "decorateTask returned null") != task) {
      timers.decorate(task, decorated);
    }
    return served(task, timers.admit(task, now));
  }

  /** Returns the timer behind a task that was refused and is now given again, or null. */
  public @Nullable TimedTask<?> refusedTimer(Runnable task) {
    TimedTask<?> timer = queue.timerOf(task);
    return timer != null && timer.isRefused() && !timer.isDone() ? timer : null;
  }

  /** As {@link #admit}, for a {@link #refusedTimer}. */
  public boolean readmit(TimedTask<?> timer) {
    Rejection rejection = Rejection.inProgress(queue);
    return served(
        timer, timers.admit(timer, now(), rejection != null && rejection.claimFreedPlace()));
  }

  /** Calls the policy, unless that is the caller and would only call itself for ever. */
  public void reject(
      ThreadPoolExecutor scheduler, RejectedExecutionHandler policy, TimedTask<?> task) {
    Rejection outer = Rejection.inProgress(queue);
    if (outer != null
        && outer.hasPolledInVain()
        && !isShutdown()
        && timers.isFullAndNothingIsDue()) {
      throw task.refuse("no task is due that could be dropped for it");
    }
    Rejection.run(policy, scheduler, queue, task.entry(), task);
  }

  public int activeTasks() {
    return handOvers == null ? workers.getActiveCount() : handOvers.active();
  }

  public long completedTasks() {
    return handOvers == null ? workers.getCompletedTaskCount() : handOvers.completed();
  }

  public long allTasks() {
    return handOvers == null ? workers.getTaskCount() : handOvers.begun() + queue.size();
  }

  @Override
  public boolean isShutdown() {
    return !timers.isAccepting();
  }

  @Override
  public boolean isTerminated() {
    return termination.isDone();
  }

  /** Cancels what the policies rule out, and only then lets the scheduler end. */
  public void shutdown() {
    if (!termination.hold()) {
      return;
    }
    try {
      cancelAll(stopAndSweep());
    } finally {
      termination.release();
    }
  }

  public List<Runnable> shutdownNow() {
    boolean held = termination.hold();
    try {
      timers.stopAccepting();
      List<Runnable> waiting = workers.shutdownNow();
      if (handOvers != null) {
        waiting.addAll(0, handOvers.stop());
      }
      // Only now, as a task that starts after this is cancelled, and neither runs nor is returned.
      stopped = true;
      waiting.addAll(queue.extract(cameBackMeanwhile -> true));
      return waiting;
    } finally {
      if (held) {
        termination.release();
      }
    }
  }

  /** In the form of the JDK's pools, which people parse. */
  @Override
  public String toString() {
    String state =
        !isShutdown() ? "Running" : termination.isDone() ? "Terminated" : "Shutting down";
    return "["
        + state
        + ", pool size = "
        + workers.getPoolSize()
        + ", active threads = "
        + activeTasks()
        + ", queued tasks = "
        + queue.size()
        + ", completed tasks = "
        + completedTasks()
        + "]";
  }

  /** Returns whether the state of the scheduler and its policies let a task run. */
  boolean mayRun(RunnableScheduledFuture<?> task) {
    if (!isShutdown()) {
      return true;
    }
    // Polling the last task ends the scheduler, and whoever did so must still be able to run it.
    return !stopped
        && (task.isPeriodic()
            ? hooks.keepsPeriodicTasks() && !termination.isDone()
            : hooks.keepsDelayedTasks() || task.getDelay(NANOSECONDS) <= 0);
  }

  /** Returns whether a task would be kept if, after a shutdown, it were moved to that delay. */
  boolean keepsAt(TimedTask<?> task, long delay) {
    // A sweep may have chosen it while it was not yet due, and would remove it after the move.
    return task.isPeriodic()
        ? mayRun(task)
        : hooks.keepsDelayedTasks() || (delay <= 0 && sweeps.get() == 0);
  }

  /** Returns the tasks that the policies rule out, which have then left the queue. */
  private List<Runnable> stopAndSweep() {
    sweeps.incrementAndGet();
    try {
      timers.stopAccepting();
      workers.shutdown();
      return queue.extract(this::isRuledOut);
    } finally {
      sweeps.decrementAndGet();
    }
  }

  /** Starts a thread if a task has been queued and there are too few. Returns its argument. */
  private boolean served(TimedTask<?> task, boolean queued) {
    if (queued) {
      ensureWorkerFor(task);
    }
    return queued;
  }

  /**
   * If a thread fails to start, the new task is taken back, so that a call that throws adds none.
   */
  void ensureWorkerFor(Runnable task) {
    try {
      ensureWorker();
    } catch (Throwable e) {
      if (queue.removeSame(task)) {
        endIfDrained();
        throw e;
      }
    }
  }

  void ensureWorker() {
    workers.prestartCoreThread();
  }

  @Override
  public void endIfDrained() {
    workers.endIfDrained();
  }

  /** They have all left the queue, so a decorator that throws must not strand the rest. */
  private static void cancelAll(List<Runnable> futures) {
    RuntimeException failure = null;
    for (Runnable future : futures) {
      try {
        ((Future<?>) future).cancel(false);
      } catch (RuntimeException e) {
        failure = failure == null ? e : failure;
      }
    }
    if (failure != null) {
      throw failure;
    }
  }

  private boolean isRuledOut(Runnable task) {
    return task instanceof RunnableScheduledFuture<?> future
        && (future.isCancelled() || !mayRun(future));
  }

  void failToStart(Runnable task, Throwable failure) {
    if (task instanceof TimedTask<?> timer) {
      timer.failToStart(failure);
      return;
    }
    options.report(failure);
    if (task instanceof Future<?> future) {
      future.cancel(false);
    }
  }
}
