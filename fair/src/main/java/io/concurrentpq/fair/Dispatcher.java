package io.concurrentpq.fair;

import static java.util.Objects.requireNonNull;
import static java.util.concurrent.TimeUnit.NANOSECONDS;
import static java.util.concurrent.TimeUnit.SECONDS;

import io.concurrentpq.fair.Agenda.Host;
import io.concurrentpq.fair.Ledger.Refusal;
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

/** Carries out the {@link Ledger}'s decisions: all that calls the user's code, outside the lock. */
final class Dispatcher implements TaskFuture.Owner {
  /*
   * Every call makes an Agenda, lets the ledger fill it, and works it off. Tasks go to the executor
   * at once. Running a task and completing a future can cause more of the same, so those go through
   * the trampoline.
   *
   * A future completes before its task's place is freed. So a key that submits from a callback
   * competes for that very place, and a worker takes the lock once a task.
   *
   * A call probes the stack before it changes anything. What can still fail is the report of an
   * outcome, and the task is then marked as stranded. An executor's or a timer's thread stays until it
   * has mended that. An application's thread may be the one that has to free the memory, so it leaves
   * the task to the next call.
   */

  private static final long KEEP_ALIVE_NANOS = SECONDS.toNanos(10);
  private static final long RESCUE_INTERVAL_NANOS = SECONDS.toNanos(1);

  private final Settings settings;
  private final Ledger ledger;
  private final Outcomes outcomes;
  private final Executor executor;
  private final ScheduledExecutorService timers;
  private final Alarm alarm;
  private final Trampoline<Agenda> trampoline = new Trampoline<>(this::workOff);
  private final CountDownLatch termination = new CountDownLatch(1);
  private final long origin;

  /** Something is stranded, or the alarm or the termination is owed. */
  private volatile boolean needsRescue;

  Dispatcher(Settings settings) {
    this.settings = settings;
    origin = settings.nanoTime().getAsLong();
    ledger = new Ledger(settings);
    outcomes = new Outcomes(settings);
    executor = settings.executor() == null ? ownThreads(settings) : settings.executor();
    timers = settings.timers() == null ? ownTimers() : settings.timers();
    alarm = new Alarm(timers, this::newRing);
  }

  /** Refuses through the task's future, or by throwing if it has none. */
  void submit(Object key, int share, Task task) {
    Agenda agenda = new Agenda(Host.CALLER);
    int hash = key.hashCode();
    Headroom.shallow();
    Refusal refusal = ledger.admit(key, hash, share, task, readClock(), agenda);
    if (refusal == null) {
      follow(agenda, task.future == null ? task : null);
    } else if (task.future == null) {
      throw outcomes.rejection(refusal);
    } else {
      task.future.settle(null, outcomes.rejection(refusal));
    }
  }

  void hold(Object key, long nanos) {
    Agenda agenda = newCall();
    ledger.hold(key, key.hashCode(), nanos, readClock());
    ledger.catchUp(0, agenda);
    follow(agenda, null);
  }

  @Override
  public boolean withdraw(Task task, @Nullable Runnable completion) {
    Agenda agenda = newCall();
    boolean withdrawn = ledger.withdraw(task, now(), agenda);
    if (withdrawn && agenda.hasToStart()) {
      // The executor may run the next task on this thread, and the future must not wait for that.
      agenda.completion = completion;
      trampoline.run(agenda);
    } else {
      follow(agenda, null);
    }
    return withdrawn;
  }

  @Override
  public void strand(Task task, Throwable cause) {
    ledger.strand(task, cause);
    needsRescue = true;
  }

  /** Returns the ledger, to read its counts. */
  Ledger counts() {
    Headroom.shallow();
    rescueIfNeeded();
    return ledger;
  }

  void shutdown() {
    Agenda agenda = newCall();
    ledger.shutDown();
    follow(agenda, null);
  }

  void shutdownNow() {
    Agenda agenda = newCall();
    List<Task> departed = ledger.stop(agenda);
    for (int i = 0; i < departed.size(); i++) {
      departed.get(i).interrupt();
    }
    follow(agenda, null);
  }

  boolean awaitTermination(long nanos) throws InterruptedException {
    for (long left = nanos; ; left -= RESCUE_INTERVAL_NANOS) {
      rescueIfNeeded();
      if (termination.await(Math.min(left, RESCUE_INTERVAL_NANOS), NANOSECONDS)) {
        return true;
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

  private static Agenda newCall() {
    Headroom.deep();
    return new Agenda(Host.CALLER);
  }

  private void rescueIfNeeded() {
    if (needsRescue) {
      follow(newCall(), null);
    }
  }

  /** Works off a caller's agenda. Throws what the executor threw for {@code unreported}. */
  private void follow(Agenda agenda, @Nullable Task unreported) {
    Throwable rejection = handOver(agenda, unreported);
    if (agenda.hasToSettle() || (needsRescue && hasHeadroom())) {
      trampoline.run(agenda);
    }
    if (rejection instanceof Error error) {
      throw error;
    } else if (rejection != null) {
      throw rejection instanceof RuntimeException e ? e : new CompletionException(rejection);
    }
  }

  private static boolean hasHeadroom() {
    try {
      Headroom.deep();
      return true;
    } catch (StackOverflowError e) {
      return false;
    }
  }

  /** The trampoline's step. */
  private void workOff(Agenda agenda) {
    if (agenda.arrived != null) {
      ledger.begin(agenda.arrived, now(), agenda);
      agenda.arrived = null;
    }
    int attempt = 0;
    while (true) {
      if (needsRescue) {
        needsRescue = false;
        ledger.collectStranded(agenda);
        // In place of an alarm that could not be set, and whose time has passed.
        ledger.catchUp(now(), agenda);
      }
      drain(agenda);
      if (!needsRescue || agenda.host == Host.CALLER) {
        return;
      }
      attempt = Backoff.pause(attempt);
    }
  }

  private void drain(Agenda agenda) {
    while (true) {
      // An executor that runs a task on this thread then only adds it to the trampoline.
      agenda.postponing = true;
      handOver(agenda, null);
      agenda.postponing = false;
      if (agenda.completion != null) {
        agenda.completion.run();
        agenda.completion = null;
      }
      Task task = agenda.pollToSettle();
      if (task != null) {
        if (report(task, agenda)) {
          ledger.finish(task, now(), agenda);
        }
      } else if (agenda.toRun != null) {
        run(agenda.toRun, agenda);
      } else {
        return;
      }
    }
  }

  /** Does what cannot wait. Returns what the executor threw for {@code unreported}, if anything. */
  private @Nullable Throwable handOver(Agenda agenda, @Nullable Task unreported) {
    Throwable rejection = null;
    keepTime(agenda);
    for (Task task = agenda.pollToStart(); task != null; task = agenda.pollToStart()) {
      try {
        executor.execute(new Arrival(task));
      } catch (Throwable e) {
        if (task != unreported) {
          ledger.refuse(task, e, now(), agenda);
        } else if (ledger.withdraw(task, now(), agenda)) {
          rejection = e;
        }
        keepTime(agenda);
      }
    }
    return rejection;
  }

  /** Sets the alarm, or ends it all. */
  private void keepTime(Agenda agenda) {
    try {
      for (long due = ledger.nextDue(); due < alarm.time(); due = ledger.nextDue()) {
        alarm.set(due, readClock());
      }
      if (ledger.isTerminated()) {
        terminate();
      }
    } catch (Throwable e) {
      boolean passing = e instanceof VirtualMachineError;
      if (passing) {
        needsRescue = true;
      }
      if (alarm.time() == FairQueue.NEVER && !(passing && agenda.host != Host.CALLER)) {
        ledger.refuseDelayed(e, agenda);
      }
    }
  }

  /** Runs a task, and the rest of its turn. */
  private void run(Task first, Agenda agenda) {
    agenda.toRun = null;
    for (Task task = first; task != null; ) {
      task.call();
      if (task.async && task.failure == null && awaitStage(task)) {
        return;
      }
      Turn turn = agenda.turn;
      boolean goesOn = turn != null && turn.hasNext();
      if (!goesOn) {
        ledger.noteReturn(task);
      }
      if (!report(task, agenda)) {
        return;
      }
      Task next = (turn != null && goesOn) ? turn.next(now()) : null;
      if (next == null) {
        ledger.finish(task, now(), agenda);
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
  private boolean report(Task task, Agenda agenda) {
    try {
      outcomes.report(task);
    } catch (VirtualMachineError e) {
      task.stranded = true;
      needsRescue = true;
      return false;
    }
    if (agenda.host == Host.OWN && agenda.toRun == null) {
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

  /** For calls that must not fail. The ledger ignores a time that has passed. */
  private long now() {
    try {
      return readClock();
    } catch (RuntimeException | Error e) {
      return 0;
    }
  }

  private Runnable newRing() {
    Agenda agenda = new Agenda(Host.BORROWED);
    return () -> {
      ledger.catchUp(now(), agenda);
      trampoline.run(agenda);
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
    private final Agenda agenda = new Agenda(Host.CALLER);

    Arrival(Task task) {
      agenda.arrived = task;
    }

    @Override
    public void run() {
      if (executor instanceof OwnThreads) {
        agenda.host = Host.OWN;
      } else {
        Headroom.deep();
        agenda.host = Thread.currentThread() == sender ? Host.CALLER : Host.BORROWED;
      }
      trampoline.run(agenda);
    }
  }

  /** Hears of the end of an async task, on whatever thread and stack complete its stage. */
  private final class StageEnd implements BiConsumer<@Nullable Object, @Nullable Throwable> {
    private final Agenda agenda = new Agenda(Host.CALLER);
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
        Headroom.deep();
      } catch (StackOverflowError e) {
        task.stranded = true;
        needsRescue = true;
        return;
      }
      ledger.noteReturn(task);
      agenda.addToSettle(task);
      trampoline.run(agenda);
    }
  }
}
