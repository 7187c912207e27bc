package io.concurrentpq.fair.internal.dispatch;

import static io.concurrentpq.fair.internal.policy.FairQueue.NEVER;
import static java.util.concurrent.TimeUnit.NANOSECONDS;
import static java.util.concurrent.TimeUnit.SECONDS;

import io.concurrentpq.fair.internal.dispatch.Handoff.Job;
import io.concurrentpq.fair.internal.policy.FairQueue;
import io.concurrentpq.fair.internal.policy.Limits;
import io.concurrentpq.fair.internal.tracking.Admission;
import io.concurrentpq.fair.internal.tracking.Runner;
import io.concurrentpq.fair.internal.tracking.Task;
import io.concurrentpq.fair.internal.tracking.Tracker;
import io.concurrentpq.internal.Backoff;
import io.concurrentpq.internal.StackCheck;
import io.concurrentpq.internal.Trampoline;
import java.util.List;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletionException;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Future;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Carries out the {@link Tracker}'s decisions, outside its lock. It runs the tasks, completes their
 * futures and sets the alarm.
 */
public final class Dispatcher {
  /*
   * A task's way: submit gives it to the tracker. When it has a slot, the handoff gives it to the
   * executor, whose thread calls work. That runs the task, completes its future, and only then frees its
   * slot. So a key that submits from a callback competes for that very slot.
   *
   * A step of the tracker can leave work pending: tasks to hand over, endings to report, and an alarm to
   * set. Whoever made the step then calls drain. As tasks and callbacks can cause more of the same, they
   * run on the trampoline.
   *
   * Reporting an ending can fail for lack of memory, and a stage can end on a full stack. The task is
   * then marked as stranded. A thread of the executor or the timers stays until it has recovered it. An
   * application's thread may be the one that has to free the memory, so it leaves it to the next call.
   */

  private static final long RECOVERY_INTERVAL_NANOS = SECONDS.toNanos(1);

  /** Some nesting lets a task on a direct executor wait for its subtasks. */
  private static final int MAX_NESTED = 16;

  /** Whose thread is draining. */
  private enum Role {
    APPLICATION,
    BACKGROUND,
    RELAY
  }

  /** The first use of a class allocates, which must not happen halfway through a step. */
  @SuppressWarnings("UnusedVariable")
  private static final Object[] PRELOADED = {
    Admission.QUEUED,
    Role.APPLICATION,
    Math.class,
    Double.class,
    Thread.class,
    Future.class,
    ExecutorService.class,
    CompletionException.class,
    CancellationException.class,
    RejectedExecutionException.class
  };

  private final Clock clock;
  private final OwnThreads threads;
  private final Tracker tracker;
  private final Alarm alarm;
  private final Handoff handoff;
  private final Trampoline trampoline = new Trampoline(MAX_NESTED);
  private final CountDownLatch termination = new CountDownLatch(1);

  // Made once, as a lambda could not be allocated on a full heap.
  private final Consumer<Role> drainStep = this::drainNow;
  private final Consumer<Job> workStep = this::work;
  private final Consumer<Task> completeStep = this::completeAndDrain;

  /** Whether a task is stranded, or the alarm could not be set. */
  private volatile boolean needsRecovery;

  private volatile boolean stopped;

  public Dispatcher(Limits limits, Options options) {
    clock = new Clock(options.nanoTime());
    threads = new OwnThreads(options, limits.concurrency());
    tracker = new Tracker(limits, threads.timerHorizon);
    alarm = new Alarm(threads.timers, threads.timerHorizon, this::ring);
    handoff =
        new Handoff(
            options.executor(),
            threads.workers,
            tracker,
            clock,
            job -> trampoline.run(workStep, job),
            () -> drain(Role.RELAY));
  }

  // Calls from the application

  /** Returns false if the task was not accepted. Its ending then says why, and is not reported. */
  public boolean submit(Object key, int share, Task task) {
    StackCheck.ensureRoomForNestedCall();
    // A thread of the executor must not wait for that executor.
    boolean needsRelay = handoff.needsRelay() && isInsideTask();
    Admission admission = tracker.admit(key, key.hashCode(), share, task, clock.read());
    boolean accepted =
        admission == Admission.STARTING ? start(task, needsRelay) : admission != Admission.REJECTED;
    if (!accepted) {
      tracker.count(task);
    }
    // A task that only joins the queue is no reason to take on the work of other threads.
    if (admission != Admission.QUEUED || needsRecovery || !alarm.ringsBy(tracker.nextDue())) {
      drain(Role.APPLICATION);
    }
    return accepted;
  }

  /** Takes a task out unless it has begun, and then runs the early completion of its future. */
  public boolean withdrawAndThen(Task task, BooleanSupplier completion) {
    StackCheck.ensureRoomForNestedCall();
    AtomicBoolean won = new AtomicBoolean();
    trampoline.runNow(result -> result.set(withdrawNow(task, completion)), won);
    return won.get();
  }

  /** Ends a task that went on without a thread. The caller has recorded its ending. */
  public void complete(Task task) {
    trampoline.run(completeStep, task);
  }

  /** Leaves a task that has ended to a later call. It needs almost no stack. */
  public void strand(Task task) {
    task.strand();
    needsRecovery = true;
  }

  public void configure(Consumer<FairQueue<Task>> change) {
    StackCheck.ensureRoomForNestedCall();
    tracker.configure(change, clock.read());
    drain(Role.APPLICATION);
  }

  public void setConcurrency(int tasks) {
    StackCheck.ensureRoom();
    handoff.allowThreads(tasks);
    configure(queue -> queue.setConcurrency(tasks));
  }

  public void pause(Object key) {
    int hash = key.hashCode();
    configure(
        queue -> {
          // A paused key would keep a shutdown from ending.
          if (!tracker.isShutDown()) {
            queue.pause(key, hash);
          }
        });
  }

  /** Returns the tracker, to read its state. */
  public Tracker status() {
    StackCheck.ensureRoomForNestedCall();
    if (needsRecovery) {
      drain(Role.APPLICATION);
    }
    return tracker;
  }

  public void shutdown() {
    StackCheck.ensureRoomForNestedCall();
    tracker.shutDown(clock.getAsLong());
    drain(Role.APPLICATION);
  }

  public void shutdownNow() {
    StackCheck.ensureRoomForNestedCall();
    stop(false);
    drain(Role.APPLICATION);
  }

  private void stop(boolean onlyThisThread) {
    List<Runner> runners = tracker.stop(clock.getAsLong());
    stopped = true;
    // By index, as an iterator would be allocated.
    for (int i = 0; i < runners.size(); i++) {
      if (!onlyThisThread || runners.get(i).isOnThisThread()) {
        runners.get(i).interrupt();
      }
    }
  }

  public boolean awaitTermination(long nanos) throws InterruptedException {
    for (long left = nanos; !status().isTerminated(); left -= RECOVERY_INTERVAL_NANOS) {
      if (!termination.await(Math.min(left, RECOVERY_INTERVAL_NANOS), NANOSECONDS)
          && left <= RECOVERY_INTERVAL_NANOS) {
        return tracker.isTerminated();
      }
    }
    return true;
  }

  /** Returns whether this thread is in a task or a callback, which termination waits for. */
  public boolean isInsideTask() {
    return trampoline.isInsideStep();
  }

  /** Returns false if the executor has refused the task for good. */
  private boolean start(Task task, boolean needsRelay) {
    if (!task.needsThread()) {
      notifyAndFinish(task);
      return true;
    }
    if (needsRelay) {
      tracker.postpone(task, 0, clock.getAsLong());
      return true;
    }
    Throwable refusal = handoff.startSubmitted(task);
    if (refusal == null || !tracker.withdraw(task, refusal, clock.getAsLong())) {
      return true;
    }
    tracker.finish(task, clock.getAsLong());
    return false;
  }

  private boolean withdrawNow(Task task, BooleanSupplier completion) {
    if (!tracker.withdraw(task, null, clock.getAsLong())) {
      return completion.getAsBoolean();
    }
    tracker.count(task);
    try {
      return completion.getAsBoolean();
    } finally {
      // If the completion has failed for lack of memory, the report cancels the future.
      completeAndDrain(task);
    }
  }

  // Running tasks

  /** Runs a job on the executor's thread, which keeps only the interrupt that it came with. */
  private void work(Job job) {
    boolean wasInterrupted = Thread.interrupted();
    Role role = job.isOnSendersThread() && !job.isOwnThread() ? Role.APPLICATION : Role.BACKGROUND;
    Task task = tracker.begin(job.task, job.runner, clock.getAsLong()) ? job.task : null;
    while (task != null) {
      // Neither a timer nor another task's start may wait for this task.
      updateAlarm();
      while (job.isOwnThread() && handoff.startNext(false)) {
        updateAlarm();
      }
      task = run(task, job);
    }
    // The sender of an inline job drains next, which keeps the stack level.
    if (!job.isInline()) {
      drainNow(role);
    }
    Thread.interrupted();
    if (wasInterrupted && !job.isOwnThread()) {
      Thread.currentThread().interrupt();
    } else if (stopped && job.isInline()) {
      // If the job ran inside another task, it has just cleared that task's interrupt too.
      stop(true);
    }
  }

  /** Runs a task and the rest of its batch. Returns the next task for this thread, or null. */
  private @Nullable Task run(Task first, Job job) {
    Task task = first;
    while (true) {
      boolean ended = task.run();
      job.runner.leave();
      if (!ended || !notifyUser(task)) {
        return null;
      }
      // A callback may have set the flag. It is cleared before the next task can be interrupted.
      Thread.interrupted();
      Task next = job.runner.nextInBatch(task, clock);
      if (next == null) {
        break;
      }
      task = next;
    }
    if (job.isOwnThread()) {
      return tracker.finishAndBeginNext(task, job.runner, clock.getAsLong());
    }
    tracker.finish(task, clock.getAsLong());
    return null;
  }

  // Reporting

  private void completeAndDrain(Task task) {
    notifyAndFinish(task);
    drainNow(Role.APPLICATION);
  }

  /** Reports a task's ending and frees its slot, or gives a permit to its holder. */
  private void notifyAndFinish(Task task) {
    if (notifyUser(task)) {
      tracker.finish(task, clock.getAsLong());
    }
  }

  /** Runs the user's callbacks. Returns false if the task is stranded, or has not ended. */
  private boolean notifyUser(Task task) {
    try {
      if (!task.hasEnded() && !task.run()) {
        return false;
      }
      tracker.count(task);
      task.report();
      return true;
    } catch (VirtualMachineError e) {
      strand(task);
      return false;
    }
  }

  // Pending work

  private void ring() {
    // If this throws, the next call finds that the alarm is not set.
    StackCheck.ensureRoom();
    tracker.catchUp(false, clock.getAsLong());
    drain(Role.BACKGROUND);
  }

  private void drain(Role role) {
    if (hasPendingWork()) {
      trampoline.run(drainStep, role);
    }
  }

  private boolean hasPendingWork() {
    // The due time is read first: a step clears it only after it has published what came due.
    return !alarm.ringsBy(tracker.nextDue())
        || tracker.hasToReport()
        || tracker.hasToStart()
        || tracker.isTerminated()
        || needsRecovery;
  }

  /** Must run on the trampoline. */
  private void drainNow(Role role) {
    for (int attempt = 0; ; attempt = Backoff.pause(attempt)) {
      if (needsRecovery) {
        needsRecovery = false;
        tracker.catchUp(true, clock.getAsLong());
      }
      do {
        updateAlarm();
      } while (reportNext() || handoff.startNext(role == Role.RELAY));
      if (!needsRecovery || role == Role.APPLICATION) {
        return;
      }
    }
  }

  private boolean reportNext() {
    Task task = tracker.hasToReport() ? tracker.pollToReport() : null;
    if (task != null) {
      notifyAndFinish(task);
    }
    return task != null;
  }

  /** Sets the alarm for what is due next or, after the last task, lets go of the threads. */
  private void updateAlarm() {
    try {
      for (long due = tracker.nextDue(); !alarm.ringsBy(due); due = tracker.nextDue()) {
        alarm.set(due, clock.read());
      }
      if (tracker.isTerminated()) {
        terminate();
      }
    } catch (VirtualMachineError e) {
      needsRecovery = true;
    } catch (Throwable e) {
      if (!alarm.ringsBy(NEVER - 1)) {
        tracker.refuseDelayed(e, clock.getAsLong());
      }
    }
  }

  private void terminate() {
    try {
      threads.shutDown();
      alarm.cancel();
    } finally {
      termination.countDown();
    }
  }
}
