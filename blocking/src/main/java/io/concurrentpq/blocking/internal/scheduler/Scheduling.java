package io.concurrentpq.blocking.internal.scheduler;

import static java.util.Objects.requireNonNull;
import static java.util.concurrent.TimeUnit.NANOSECONDS;

import io.concurrentpq.blocking.internal.pages.Repetition;
import io.concurrentpq.blocking.internal.pages.Timers;
import io.concurrentpq.blocking.internal.pool.PoolState;
import io.concurrentpq.blocking.internal.pool.Rejection;
import io.concurrentpq.blocking.internal.timer.Clock;
import io.concurrentpq.internal.StackCheck;
import io.concurrentpq.internal.Throwables;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.Executor;
import java.util.concurrent.Future;
import java.util.concurrent.RunnableFuture;
import java.util.concurrent.RunnableScheduledFuture;
import java.util.concurrent.ScheduledThreadPoolExecutor;
import java.util.concurrent.atomic.AtomicInteger;
import org.jspecify.annotations.Nullable;

/**
 * The implementation of {@code PriorityScheduler}. It creates and queues tasks, and applies the
 * shutdown policies.
 */
public final class Scheduling implements PoolState {
  /*
   * schedule() creates a TimedTask and asks Timers to admit it, or else calls the rejection policy.
   * One of the Workers waits in the Timetable, through SchedulerWorkerQueue, until the timer is
   * due, and calls TimedTask.run. With runOn, the worker passes the task to HandOvers instead.
   * After each run, a PeriodicTask goes back into Timers. The scheduler terminates when the last
   * hold on its Termination is released.
   */

  /** The callable of a task that is a {@code Runnable}. */
  static final Callable<@Nullable Object> NOTHING = () -> null;

  public final Timers timers;
  public final SchedulerQueue queue;
  public final Workers workers;
  public final Termination termination;

  final Options options;

  /** The public object, whose policies apply. */
  private final ScheduledThreadPoolExecutor scheduler;

  private final Hooks hooks;
  private final Clock clock;

  /** Null unless tasks run on another executor. */
  private final @Nullable HandOvers handOvers;

  /**
   * The number of calls of {@code shutdown} that are still removing the tasks that the policies
   * forbid.
   */
  private final AtomicInteger sweeps = new AtomicInteger();

  private volatile boolean stopped;

  public Scheduling(ScheduledThreadPoolExecutor scheduler, Hooks hooks, Options options) {
    this.scheduler = scheduler;
    this.hooks = hooks;
    this.options = options;
    clock = new Clock(options.clock());
    timers = new Timers(clock, (timer, delay) -> keepsAt((TimedTask<?>) timer, delay));
    termination = new Termination(hooks::terminated);
    Executor runOn = options.runOn();
    handOvers = runOn == null ? null : new HandOvers(runOn, this);
    queue = new SchedulerQueue(this);
    workers =
        new Workers(
            new SchedulerWorkerQueue(queue, timers.timetable, handOvers),
            worker -> scheduler.getThreadFactory().newThread(worker),
            hooks,
            termination);
  }

  /**
   * Schedules a task that repeats or, without a repetition, runs once. The delay is in nanoseconds.
   */
  public TimedTask<?> schedule(
      long priority, Runnable task, long delay, @Nullable Repetition repetition) {
    StackCheck.ensureRoom();
    long now = now();
    long time = Clock.after(now, Math.max(delay, 0));
    Runnable action = options.wrapping().around(task);
    TimedTask<?> timer;
    if (repetition != null) {
      timer = new PeriodicTask(this, action, time, priority, repetition);
    } else if (task instanceof Invocation<?> invocation) {
      timer = invocation.newCarrier(this, action, time, priority);
    } else {
      timer = new TimedTask<@Nullable Object>(this, action, time, priority);
    }
    admit(timer, hooks.decorate(task, timer), now);
    return timer;
  }

  public <T> TimedTask<T> schedule(long priority, Callable<T> task, long delay) {
    StackCheck.ensureRoom();
    long now = now();
    long time = Clock.after(now, Math.max(delay, 0));
    TimedTask<T> timer = new TimedTask<>(this, options.wrapping().around(task), time, priority);
    admit(timer, hooks.decorate(task, timer), now);
    return timer;
  }

  public <T> RunnableFuture<T> newInvocation(Callable<T> task) {
    StackCheck.ensureRoom();
    return new Invocation<>(options, task);
  }

  /**
   * Submits a rejected timer again, with its time and priority. Returns false if the task is not
   * such a timer.
   */
  public boolean retry(Runnable task) {
    TimedTask<?> timer = queue.timerOf(task);
    if (timer == null || !timer.isRejected() || timer.isDone()) {
      return false;
    }
    StackCheck.ensureRoom();
    if (!readmit(timer)) {
      reject(timer);
    }
    return true;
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

  @Override
  public void checkTermination() {
    workers.purge();
  }

  /**
   * Cancels the tasks that the shutdown policies forbid, and only then lets the scheduler
   * terminate.
   */
  public void shutdown() {
    StackCheck.ensureRoomForNestedCall();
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
    StackCheck.ensureRoomForNestedCall();
    boolean held = termination.hold();
    try {
      timers.stopAccepting();
      List<Runnable> waiting = workers.shutdownNow();
      if (handOvers != null) {
        waiting.addAll(0, handOvers.stop());
      }
      // This is set late, because a task that a worker starts after this point is neither run nor
      // returned.
      stopped = true;
      waiting.addAll(queue.extract(cameBackMeanwhile -> true));
      return waiting;
    } finally {
      if (held) {
        termination.release();
      }
    }
  }

  /** Uses the same format as the JDK's pools, because programs parse it. */
  @Override
  public String toString() {
    return "["
        + (!isShutdown() ? "Running" : isTerminated() ? "Terminated" : "Shutting down")
        + (", pool size = " + workers.getPoolSize())
        + (", active threads = " + activeTasks())
        + (", queued tasks = " + queue.size())
        + (", completed tasks = " + completedTasks() + "]");
  }

  long now() {
    return clock.now();
  }

  boolean removesOnCancel() {
    return scheduler.getRemoveOnCancelPolicy();
  }

  /** Returns whether the state of the scheduler and its policies let a task run. */
  boolean mayRun(RunnableScheduledFuture<?> task) {
    if (!isShutdown()) {
      return true;
    }
    // Polling the last task ends the scheduler, and whoever did so must still be able to run it.
    return !stopped
        && (task.isPeriodic()
            ? scheduler.getContinueExistingPeriodicTasksAfterShutdownPolicy() && !isTerminated()
            : scheduler.getExecuteExistingDelayedTasksAfterShutdownPolicy()
                || task.getDelay(NANOSECONDS) <= 0);
  }

  /** Queues a timer that was rejected before. Returns false if it still cannot be accepted. */
  boolean readmit(TimedTask<?> timer) {
    Rejection rejection = Rejection.inProgress(queue);
    boolean queued = timers.admit(timer, now(), rejection != null && rejection.claimFreedRoom());
    if (queued) {
      ensureWorkerFor(timer);
    }
    return queued;
  }

  /**
   * If a thread fails to start, the new task is taken back, so that a call that throws adds none.
   */
  void ensureWorkerFor(Runnable task) {
    try {
      workers.prestartCoreThread();
    } catch (Throwable e) {
      if (queue.removeSame(task)) {
        queue.afterRemoval();
        throw e;
      }
    }
  }

  /** Deals with a due task that the other executor would not take. */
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

  private void admit(TimedTask<?> timer, RunnableScheduledFuture<?> decorated, long now) {
    if (requireNonNull(decorated, "decorateTask returned null") != timer) {
      timer.decorate(decorated);
    }
    if (timers.admit(timer, now)) {
      ensureWorkerFor(timer);
    } else {
      reject(timer);
    }
  }

  /**
   * Calls the rejection policy. Throws instead if the policy is retrying and could only recurse
   * without end.
   */
  private void reject(TimedTask<?> timer) {
    Rejection outer = Rejection.inProgress(queue);
    if (outer != null
        && outer.hasPolledInVain()
        && !isShutdown()
        && timers.isFullAndNothingIsDue()) {
      throw timer.reject("no task is due that could be dropped for it");
    }
    Rejection.run(hooks.rejectionPolicy(), scheduler, queue, timer.entry(), timer);
  }

  /** Returns whether a task would be kept if, after a shutdown, it were moved to that delay. */
  private boolean keepsAt(TimedTask<?> task, long delay) {
    // A sweep may have chosen it while it was not yet due, and would remove it after the move.
    return task.isPeriodic()
        ? mayRun(task)
        : scheduler.getExecuteExistingDelayedTasksAfterShutdownPolicy()
            || (delay <= 0 && sweeps.get() == 0);
  }

  /** Stops accepting tasks, and removes and returns those that the shutdown policies forbid. */
  private List<Runnable> stopAndSweep() {
    sweeps.incrementAndGet();
    try {
      timers.stopAccepting();
      workers.shutdown();
      return queue.extract(
          task ->
              task instanceof RunnableScheduledFuture<?> future
                  && (future.isCancelled() || !mayRun(future)));
    } finally {
      sweeps.decrementAndGet();
    }
  }

  /**
   * Cancels every future, even if a decorator throws, because they have all left the queue already.
   */
  private static void cancelAll(List<Runnable> futures) {
    Throwable failure = null;
    for (Runnable future : futures) {
      try {
        TimedTask.cancelWithinCall((Future<?>) future);
      } catch (Throwable e) {
        failure = failure == null ? e : failure;
      }
    }
    if (failure != null) {
      throw Throwables.rethrow(failure);
    }
  }
}
