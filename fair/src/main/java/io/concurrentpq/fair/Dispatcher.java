package io.concurrentpq.fair;

import static java.util.Objects.requireNonNull;
import static java.util.concurrent.TimeUnit.NANOSECONDS;
import static java.util.concurrent.TimeUnit.SECONDS;

import io.concurrentpq.fair.PendingWork.Host;
import io.concurrentpq.fair.TaskTracker.Refusal;
import io.concurrentpq.fair.internal.FairQueue;
import io.concurrentpq.internal.Backoff;
import io.concurrentpq.internal.Headroom;
import java.util.List;
import java.util.concurrent.CompletionException;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.Executor;
import java.util.concurrent.ScheduledExecutorService;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;

/**
 * Carries out the {@link TaskTracker}'s decisions: all that calls the user's code, outside the
 * lock.
 */
final class Dispatcher implements TaskFuture.Owner {
  /*
   * Every call lets the tracker fill a PendingWork, and then works that off. Tasks go to the executor
   * at once. Running a task and completing a future can cause more of the same, so those go through
   * the trampoline.
   *
   * A future completes before its task's place is freed. So a key that submits from a callback
   * competes for that very place, and a worker takes the lock once a task.
   *
   * A call probes the stack before it changes anything, deep enough to set the alarm, since the timers
   * probe again. A submit asks only for what its case needs. What can still fail is the report of
   * an outcome, and the task is then marked as stranded. An executor's or a timer's thread stays until
   * it has mended that. An application's thread may be the one that has to free the memory, so it
   * leaves the task to the next call.
   */

  private static final long KEEP_ALIVE_NANOS = SECONDS.toNanos(10);
  private static final long RESCUE_INTERVAL_NANOS = SECONDS.toNanos(1);

  private final Settings settings;
  private final TaskTracker tracker;
  private final Outcomes outcomes;
  private final Executor executor;
  private final ScheduledExecutorService timers;
  private final Alarm alarm;
  private final Trampoline<PendingWork> trampoline = new Trampoline<>(this::workOff);
  private final CountDownLatch termination = new CountDownLatch(1);
  private final long origin;

  /** Something is stranded, or the alarm or the termination is owed. */
  private volatile boolean needsRescue;

  Dispatcher(Settings settings) {
    this.settings = settings;
    origin = settings.nanoTime().getAsLong();
    outcomes = new Outcomes(settings);
    executor = settings.executor() == null ? ownThreads(settings) : settings.executor();
    timers = settings.timers() == null ? ownTimers() : settings.timers();
    alarm = new Alarm(timers, this::newRing);
    tracker = new TaskTracker(settings, alarm::time);
  }

  /** Refuses through the task's future, or by throwing if it has none. */
  void submit(Object key, int share, Task task) {
    PendingWork pending = new PendingWork(Host.CALLER);
    int hash = key.hashCode();
    Headroom.shallow();
    pending.mayLackStack = true;
    Refusal refusal = tracker.admit(key, hash, share, task, readClock(), pending);
    if (refusal == null) {
      follow(pending, task.future == null ? task : null);
    } else if (task.future == null) {
      throw outcomes.rejection(refusal);
    } else {
      task.future.settle(null, outcomes.rejection(refusal));
    }
  }

  void hold(Object key, long nanos) {
    PendingWork pending = newCall();
    tracker.hold(key, key.hashCode(), nanos, readClock());
    tracker.catchUp(0, pending);
    follow(pending, null);
  }

  @Override
  public boolean withdraw(Task task, @Nullable Runnable completion) {
    PendingWork pending = newCall();
    boolean withdrawn = tracker.withdraw(task, now(), pending);
    if (withdrawn && pending.hasToStart()) {
      // The executor may run the next task on this thread, and the future must not wait for that.
      pending.completion = completion;
      trampoline.run(pending);
    } else {
      follow(pending, null);
    }
    return withdrawn;
  }

  @Override
  public void forget(Task task) {
    tracker.forget(task);
  }

  @Override
  public void strand(Task task, Throwable cause) {
    tracker.strand(task, cause);
    needsRescue = true;
  }

  /** Returns the tracker, to read its counts. */
  TaskTracker counts() {
    Headroom.shallow();
    rescueIfNeeded();
    return tracker;
  }

  void shutdown() {
    PendingWork pending = newCall();
    tracker.shutDown();
    follow(pending, null);
  }

  void shutdownNow() {
    PendingWork pending = newCall();
    List<Task> departed = tracker.stop(pending);
    for (int i = 0; i < departed.size(); i++) {
      departed.get(i).interrupt();
    }
    follow(pending, null);
  }

  boolean awaitTermination(long nanos) throws InterruptedException {
    long start = System.nanoTime();
    for (long left = nanos; ; left -= RESCUE_INTERVAL_NANOS) {
      rescueIfNeeded();
      if (termination.await(Math.min(left, RESCUE_INTERVAL_NANOS), NANOSECONDS)) {
        return awaitWithdrawn(start, nanos);
      }
      if (left <= RESCUE_INTERVAL_NANOS) {
        return false;
      }
    }
  }

  /** Returns whether this thread is in a task, or in a callback that termination waits for. */
  boolean isCalledBack() {
    return trampoline.isInsideStep();
  }

  /** Polls, as a future can tell nobody that it is done before its callbacks have run. */
  private boolean awaitWithdrawn(long start, long nanos) throws InterruptedException {
    for (int attempt = 0; !counts().isTerminated(); attempt = Backoff.pause(attempt)) {
      if (Thread.interrupted()) {
        throw new InterruptedException();
      }
      if (System.nanoTime() - start >= nanos) {
        return false;
      }
    }
    return true;
  }

  private static PendingWork newCall() {
    Headroom.twiceDeep();
    return new PendingWork(Host.CALLER);
  }

  private void rescueIfNeeded() {
    if (needsRescue) {
      follow(newCall(), null);
    }
  }

  /** Works off a caller's pending work. Throws what the executor threw for {@code unreported}. */
  private void follow(PendingWork pending, @Nullable Task unreported) {
    Throwable rejection = handOver(pending, unreported);
    if (pending.hasToSettle() || (needsRescue && hasHeadroom())) {
      trampoline.run(pending);
    }
    if (rejection instanceof Error error) {
      throw error;
    } else if (rejection != null) {
      throw rejection instanceof RuntimeException e ? e : new CompletionException(rejection);
    }
  }

  private static boolean hasHeadroom() {
    try {
      Headroom.twiceDeep();
      return true;
    } catch (StackOverflowError e) {
      return false;
    }
  }

  /** The trampoline's step. */
  private void workOff(PendingWork pending) {
    if (pending.arrived != null) {
      tracker.begin(pending.arrived, now(), pending);
      pending.arrived = null;
    }
    int attempt = 0;
    while (true) {
      if (needsRescue) {
        needsRescue = false;
        tracker.collectStranded(pending);
        // In place of an alarm that could not be set, and whose time has passed.
        tracker.catchUp(now(), pending);
      }
      drain(pending);
      if (!needsRescue || pending.host == Host.CALLER) {
        return;
      }
      attempt = Backoff.pause(attempt);
    }
  }

  private void drain(PendingWork pending) {
    while (true) {
      // An executor that runs a task on this thread then only adds it to the trampoline.
      pending.postponing = true;
      handOver(pending, null);
      pending.postponing = false;
      if (pending.completion != null) {
        pending.completion.run();
        pending.completion = null;
      }
      Task task = pending.pollToSettle();
      if (task != null) {
        if (report(task, pending)) {
          tracker.finish(task, now(), pending);
        }
      } else if (pending.toRun != null) {
        run(pending.toRun, pending);
      } else {
        return;
      }
    }
  }

  /** Does what cannot wait. Returns what the executor threw for {@code unreported}, if anything. */
  private @Nullable Throwable handOver(PendingWork pending, @Nullable Task unreported) {
    Throwable rejection = null;
    keepTime(pending);
    for (Task task = pending.pollToStart(); task != null; task = pending.pollToStart()) {
      try {
        executor.execute(new Arrival(task));
      } catch (Throwable e) {
        if (task != unreported) {
          tracker.refuse(task, e, now(), pending);
        } else if (tracker.withdraw(task, now(), pending)) {
          rejection = e;
        }
        keepTime(pending);
      }
    }
    return rejection;
  }

  /** Sets the alarm, or ends it all. */
  private void keepTime(PendingWork pending) {
    if (tracker.nextDue() >= alarm.time() && !tracker.isDrained()) {
      return;
    } else if (pending.mayLackStack && !hasHeadroom()) {
      // The alarm was in order when this call took effect. The thread that changed that sets it.
      needsRescue = true;
      return;
    }
    try {
      for (long due = tracker.nextDue(); due < alarm.time(); due = tracker.nextDue()) {
        alarm.set(due, readClock());
      }
      if (tracker.isDrained()) {
        terminate();
      }
    } catch (Throwable e) {
      boolean passing = e instanceof VirtualMachineError;
      if (passing) {
        needsRescue = true;
      }
      if (alarm.time() == FairQueue.NEVER && !(passing && pending.host != Host.CALLER)) {
        tracker.refuseDelayed(e, pending);
      }
    }
  }

  /** Runs a task, and the rest of its batch. */
  private void run(Task first, PendingWork pending) {
    pending.toRun = null;
    for (Task task = first; task != null; ) {
      task.call();
      if (task.async && task.failure == null && awaitStage(task)) {
        return;
      }
      TaskBatch batch = pending.batch;
      boolean goesOn = batch != null && batch.hasNext();
      if (!goesOn) {
        tracker.noteReturn(task);
      }
      if (!report(task, pending)) {
        return;
      }
      Task next = (batch != null && goesOn) ? batch.next(now()) : null;
      if (next == null) {
        tracker.finish(task, now(), pending);
      }
      task = next;
    }
  }

  /** Returns false if the task has failed instead. */
  @SuppressWarnings("FutureReturnValueIgnored")
  private boolean awaitStage(Task task) {
    StageEnd end = null;
    try {
      Object stage = requireNonNull(task.result, "the task returned null in place of a stage");
      end = new StageEnd(task);
      ((CompletionStage<?>) stage).whenComplete(end);
    } catch (Throwable e) {
      if (end == null) {
        task.failure = e;
        return false;
      }
      end.accept(null, e);
    }
    return true;
  }

  /** Returns false if the task is stranded instead. */
  private boolean report(Task task, PendingWork pending) {
    try {
      outcomes.report(task);
    } catch (VirtualMachineError e) {
      task.stranded = true;
      needsRescue = true;
      return false;
    }
    if (pending.host == Host.OWN && pending.toRun == null) {
      // Before the next task is chosen, or this could swallow an interrupt that is meant for it.
      Thread.interrupted();
    }
    return true;
  }

  private void terminate() {
    try {
      alarm.cancel();
      if (executor instanceof OwnThreads threads) {
        threads.shutDown();
      }
      if (settings.timers() == null) {
        timers.shutdown();
      }
    } finally {
      termination.countDown();
    }
  }

  private long readClock() {
    return settings.nanoTime().getAsLong() - origin;
  }

  /** For calls that must not fail. The tracker ignores a time that has passed. */
  private long now() {
    try {
      return readClock();
    } catch (RuntimeException | Error e) {
      return 0;
    }
  }

  private Runnable newRing() {
    PendingWork pending = new PendingWork(Host.BORROWED);
    return () -> {
      tracker.catchUp(now(), pending);
      trampoline.run(pending);
    };
  }

  private static Executor ownThreads(Settings settings) {
    return new OwnThreads(OwnThreads.named("fair-"), settings.concurrency(), KEEP_ALIVE_NANOS);
  }

  private static ScheduledExecutorService ownTimers() {
    return OwnTimers.create(OwnThreads.named("fair-timer-"), KEEP_ALIVE_NANOS);
  }

  /** What the executor is given. */
  private final class Arrival implements Runnable {
    private final Thread sender = Thread.currentThread();
    private final PendingWork pending = new PendingWork(Host.CALLER);

    Arrival(Task task) {
      pending.arrived = task;
    }

    @Override
    public void run() {
      if (executor instanceof OwnThreads) {
        pending.host = Host.OWN;
      } else {
        // Less than the sender has shown, or a direct executor would seem to refuse the task.
        Headroom.deep();
        pending.host = Thread.currentThread() == sender ? Host.CALLER : Host.BORROWED;
      }
      trampoline.run(pending);
    }
  }

  /** Hears of the end of an async task, on whatever thread and stack complete its stage. */
  private final class StageEnd implements BiConsumer<@Nullable Object, @Nullable Throwable> {
    private final PendingWork pending = new PendingWork(Host.CALLER);
    private final Task task;
    private volatile boolean heard;

    StageEnd(Task task) {
      this.task = task;
    }

    @Override
    public void accept(@Nullable Object result, @Nullable Throwable failure) {
      if (heard) {
        return;
      }
      heard = true;
      task.result = result;
      task.failure = failure;
      try {
        Headroom.twiceDeep();
      } catch (StackOverflowError e) {
        task.stranded = true;
        needsRescue = true;
        return;
      }
      tracker.noteReturn(task);
      pending.addToSettle(task);
      trampoline.run(pending);
    }
  }
}
