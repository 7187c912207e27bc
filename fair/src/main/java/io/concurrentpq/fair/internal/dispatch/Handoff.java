package io.concurrentpq.fair.internal.dispatch;

import static io.concurrentpq.fair.internal.policy.FairQueue.NEVER;

import io.concurrentpq.blocking.PriorityExecutor;
import io.concurrentpq.fair.internal.policy.FairQueue;
import io.concurrentpq.fair.internal.tracking.Runner;
import io.concurrentpq.fair.internal.tracking.Task;
import io.concurrentpq.fair.internal.tracking.Tracker;
import io.concurrentpq.internal.Backoff;
import io.concurrentpq.internal.Checks;
import io.concurrentpq.internal.Refusals;
import io.concurrentpq.internal.StackCheck;
import java.util.concurrent.Executor;
import java.util.concurrent.ForkJoinPool;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Gives the tasks that have slots to the executor, each as a {@link Job}. */
final class Handoff {
  /*
   * A slot is usually freed by a task that still occupies one of the executor's threads. If that thread
   * called a full executor, it would be refused, or would wait for itself. So once an executor has shown
   * that it has threads, the tasks that had to wait are handed over by a relay thread of our own. The
   * relay also has no context that an executor could carry to another tenant's task. It is skipped for
   * the executors that are known never to be full.
   */

  /** The relay's pauses add up to about two milliseconds, in which a thread can become free. */
  private static final int RELAY_ATTEMPTS = 8;

  private final Executor executor;
  private final boolean isOwn;
  private final boolean isNeverFull;
  private final Refusals refusals;
  private final Tracker tracker;
  private final Clock clock;
  private final Consumer<Job> work;
  private final Workers workers;
  private final Runnable relayJob;
  private final AtomicBoolean relayCalled = new AtomicBoolean();

  /** The jobs that the executor has, or is being offered. */
  private final AtomicInteger jobs = new AtomicInteger();

  private volatile boolean needsRelay;

  /**
   * The executor's threads call {@code work}, and the relay calls {@code relayWork}. Without an
   * executor of the user's, the workers run the jobs, and otherwise they are the relay.
   */
  Handoff(
      @Nullable Executor borrowed,
      Workers workers,
      Tracker tracker,
      Clock clock,
      Consumer<Job> work,
      Runnable relayWork) {
    isOwn = borrowed == null;
    executor = borrowed == null ? workers : borrowed;
    isNeverFull = isOwn || isNeverFull(executor);
    refusals = new Refusals(executor);
    this.tracker = tracker;
    this.clock = clock;
    this.work = work;
    this.workers = workers;
    relayJob =
        () -> {
          relayCalled.set(false);
          relayWork.run();
        };
  }

  /** What the executor is given. */
  final class Job implements Runnable {
    final Task task;
    final Runner runner = new Runner(isOwn);
    private final Thread sender = Thread.currentThread();

    /** Only the sender uses this. */
    private boolean isBeingSent = true;

    private volatile boolean over;

    private Job(Task task) {
      this.task = task;
      jobs.incrementAndGet();
    }

    @Override
    public void run() {
      StackCheck.ensureRoom();
      if (!isNeverFull && !needsRelay && !isOnSendersThread()) {
        needsRelay = true;
      }
      try {
        work.accept(this);
      } finally {
        end();
      }
    }

    boolean isOwnThread() {
      return isOwn;
    }

    boolean isOnSendersThread() {
      return Thread.currentThread() == sender;
    }

    /** Returns whether the executor is running it inside the sender's call of {@code execute}. */
    boolean isInline() {
      return isOnSendersThread() && isBeingSent;
    }

    private void end() {
      if (!over) {
        over = true;
        jobs.decrementAndGet();
      }
    }
  }

  boolean needsRelay() {
    return needsRelay;
  }

  /** Lets our own threads, if it uses them, run so many tasks at once. */
  void allowThreads(int count) {
    if (isOwn) {
      workers.allowThreads(count);
    }
  }

  /** Hands over one of the tracker's tasks. Returns false if this thread has none to hand over. */
  boolean startNext(boolean onRelay) {
    if (!tracker.hasToStart() || (needsRelay && !onRelay && callRelay())) {
      return false;
    }
    Task task = tracker.pollToStart();
    if (task == null) {
      return false;
    }
    Throwable refusal = offer(task);
    for (int attempt = 0; onRelay && attempt < RELAY_ATTEMPTS && isWorthWaitingFor(refusal); ) {
      Backoff.pause(Backoff.SPINNING_ATTEMPTS + attempt++);
      refusal = offer(task);
    }
    if (refusal != null && !postpone(task, refusal)) {
      tracker.refuse(task, refusal, clock.getAsLong());
    }
    return true;
  }

  /**
   * Hands over the task that this thread has just submitted. If the executor refuses it for good,
   * this returns what that threw, and the caller must take the task back.
   */
  @Nullable Throwable startSubmitted(Task task) {
    Throwable refusal = offer(task);
    return refusal == null || postpone(task, refusal) ? null : refusal;
  }

  /** Gives a refused task back to be offered again, or returns false if the refusal is final. */
  private boolean postpone(Task task, Throwable refusal) {
    long retryTime = retryTime(refusal);
    if (retryTime != NEVER) {
      tracker.postpone(task, retryTime, clock.getAsLong());
    }
    return retryTime != NEVER;
  }

  private @Nullable Throwable offer(Task task) {
    Job job = null;
    try {
      job = new Job(task);
      executor.execute(job);
      refusals.accepted();
      return null;
    } catch (Throwable e) {
      if (job != null) {
        job.end();
      }
      return e;
    } finally {
      if (job != null) {
        job.isBeingSent = false;
      }
    }
  }

  /** Once the executor has refused for a while, a backlog should fail without a pause for each. */
  private boolean isWorthWaitingFor(@Nullable Throwable refusal) {
    return refusal != null && retryTime(refusal) != NEVER;
  }

  private long retryTime(Throwable refusal) {
    long now = clock.getAsLong();
    long delay = refusals.retryDelay(refusal, jobs.get() > 0, now);
    return delay == Refusals.GIVE_UP ? NEVER : FairQueue.plus(Math.max(now, 0), delay);
  }

  /** Returns false if no thread could be started for the relay. */
  private boolean callRelay() {
    try {
      if (relayCalled.compareAndSet(false, true)) {
        workers.execute(relayJob);
      }
      return true;
    } catch (RuntimeException | Error e) {
      relayCalled.set(false);
      return false;
    }
  }

  private static boolean isNeverFull(Executor executor) {
    Class<?> type = executor.getClass();
    if (type == ThreadPoolExecutor.class || type == PriorityExecutor.class) {
      ThreadPoolExecutor pool = (ThreadPoolExecutor) executor;
      return pool.getMaximumPoolSize() == Integer.MAX_VALUE
          || pool.getQueue().remainingCapacity() > Checks.MAX_ENTRIES / 2;
    }
    return executor instanceof ScheduledExecutorService
        || executor instanceof ForkJoinPool
        || type.getName().equals("java.util.concurrent.ThreadPerTaskExecutor");
  }
}
