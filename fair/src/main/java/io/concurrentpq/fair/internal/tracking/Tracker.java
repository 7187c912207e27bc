package io.concurrentpq.fair.internal.tracking;

import static io.concurrentpq.fair.internal.policy.FairQueue.NEVER;

import com.google.errorprone.annotations.concurrent.GuardedBy;
import io.concurrentpq.fair.internal.policy.FairQueue;
import io.concurrentpq.fair.internal.policy.KeyState;
import io.concurrentpq.fair.internal.policy.Limits;
import io.concurrentpq.internal.Backoff;
import io.concurrentpq.internal.TurnLock;
import java.util.List;
import java.util.function.BiFunction;
import java.util.function.Consumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * The executor's one lock. Each method is one atomic step of the {@link Lifecycle}, and takes the
 * time that its caller has read from the clock. No other lock is taken under this one.
 *
 * <p>Before it unlocks, a step publishes what is left to do. The caller looks at that afterwards.
 */
public final class Tracker {
  private final TurnLock lock = new TurnLock();
  private final Statistics statistics = new Statistics();

  @GuardedBy("lock")
  private final FairQueue<Task> queue;

  @GuardedBy("lock")
  private final Lifecycle lifecycle;

  private final long idleKeyHorizon;

  private volatile boolean hasToStart;
  private volatile boolean hasToReport;
  private volatile long nextDue = NEVER;
  private volatile boolean shutDown;
  private volatile boolean terminated;

  /**
   * An idle key whose hold ends more than {@code idleKeyHorizon} nanoseconds from now gets no
   * alarm. A later step forgets it.
   */
  public Tracker(Limits limits, long idleKeyHorizon) {
    this.idleKeyHorizon = idleKeyHorizon;
    FairQueue<Task> queue = new FairQueue<>(limits);
    this.queue = queue;
    lifecycle = new Lifecycle(limits, queue, statistics);
  }

  // The steps that a task goes through. They take no lambda, as they must work on a full heap.

  public Admission admit(Object key, int hash, int share, Task task, long time) {
    lock.lock();
    try {
      return at(time).admit(key, hash, share, task);
    } finally {
      publish();
      lock.unlock();
    }
  }

  public @Nullable Task pollToStart() {
    lock.lock();
    try {
      return lifecycle.pollToStart();
    } finally {
      publish();
      lock.unlock();
    }
  }

  public boolean begin(Task task, Runner runner, long time) {
    lock.lock();
    try {
      return at(time).begin(task, runner);
    } finally {
      publish();
      lock.unlock();
    }
  }

  public @Nullable Task pollToReport() {
    lock.lock();
    try {
      return lifecycle.pollToReport();
    } finally {
      publish();
      lock.unlock();
    }
  }

  /**
   * Counts a task that has ended. It comes before the report, so that the user finds it counted.
   */
  public void count(Task task) {
    statistics.count(task);
  }

  public void finish(Task task, long time) {
    lock.lock();
    try {
      at(time).finish(task);
    } finally {
      publish();
      lock.unlock();
    }
  }

  public @Nullable Task finishAndBeginNext(Task task, Runner runner, long time) {
    lockSoon();
    try {
      return at(time).finishAndBeginNext(task, runner);
    } finally {
      publish();
      lock.unlock();
    }
  }

  public void postpone(Task task, long retryTime, long time) {
    lock.lock();
    try {
      at(time).postpone(task, retryTime);
    } finally {
      publish();
      lock.unlock();
    }
  }

  public void refuse(Task task, Throwable cause, long time) {
    lock.lock();
    try {
      at(time).refuse(task, cause);
    } finally {
      publish();
      lock.unlock();
    }
  }

  /** Does what has come due, and if {@code recover} is set, looks for stranded tasks. */
  public void catchUp(boolean recover, long time) {
    lock.lock();
    try {
      at(time).closeBatches();
      if (recover) {
        lifecycle.recover();
      }
      lifecycle.fill();
    } finally {
      publish();
      lock.unlock();
    }
  }

  public boolean withdraw(Task task, @Nullable Throwable refusal, long time) {
    lock.lock();
    try {
      at(time).closeBatches();
      return lifecycle.withdraw(task, refusal);
    } finally {
      publish();
      lock.unlock();
    }
  }

  // The steps that change or read the executor as a whole

  /** Changes a limit, and starts the tasks that this allows. */
  public void configure(Consumer<FairQueue<Task>> change, long time) {
    step(
        time,
        (lifecycle, queue) -> {
          change.accept(queue);
          lifecycle.fill();
          return true;
        });
  }

  public void refuseDelayed(Throwable cause, long time) {
    step(
        time,
        (lifecycle, queue) -> {
          lifecycle.refuseDelayed(cause);
          return true;
        });
  }

  public void shutDown(long time) {
    step(
        time,
        (lifecycle, queue) -> {
          lifecycle.shutDown();
          return true;
        });
  }

  public List<Runner> stop(long time) {
    return step(time, (lifecycle, queue) -> lifecycle.stop());
  }

  public int queued() {
    return step(0, (lifecycle, queue) -> queue.size());
  }

  public int queued(Object key, int hash) {
    return step(
        0,
        (lifecycle, queue) -> {
          KeyState<Task> state = queue.find(key, hash);
          return state == null ? 0 : state.queued();
        });
  }

  public int running() {
    return step(0, (lifecycle, queue) -> lifecycle.running());
  }

  public <R> R readStatistics(Function<Statistics, R> reader) {
    return step(0, (lifecycle, queue) -> reader.apply(statistics));
  }

  // What the latest step has published

  public boolean hasToStart() {
    return hasToStart;
  }

  public boolean hasToReport() {
    return hasToReport;
  }

  /** Returns when {@link #catchUp} will next have work, or never. */
  public long nextDue() {
    return nextDue;
  }

  public boolean isShutDown() {
    return shutDown;
  }

  /** Returns whether it is shut down, and the end of every task has been reported. */
  public boolean isTerminated() {
    return terminated;
  }

  private <R> R step(long time, BiFunction<Lifecycle, FairQueue<Task>, R> step) {
    lock.lock();
    try {
      at(time).closeBatches();
      return step.apply(lifecycle, queue);
    } finally {
      publish();
      lock.unlock();
    }
  }

  @GuardedBy("lock")
  private Lifecycle at(long time) {
    queue.advanceTo(time);
    return lifecycle;
  }

  /** The lock alone would have a worker sleep through a submitter's burst, with its core idle. */
  @SuppressWarnings("LockNotBeforeTry")
  private void lockSoon() {
    for (int attempt = 0; attempt < Backoff.SPINNING_ATTEMPTS; attempt = Backoff.pause(attempt)) {
      if (lock.tryLock()) {
        return;
      }
    }
    lock.lock();
  }

  /** A volatile write costs a fence, so each field is written only if it has changed. */
  @SuppressWarnings("GuardedBy") // Error Prone takes a lock to be free in all of a finally block.
  private void publish() {
    if (lifecycle.isShutDown()) {
      queue.forgetIdleKeys();
      shutDown = true;
      terminated = lifecycle.isEmpty();
    }
    if (hasToStart != lifecycle.hasToStart()) {
      hasToStart = lifecycle.hasToStart();
    }
    if (hasToReport != lifecycle.hasToReport()) {
      hasToReport = lifecycle.hasToReport();
    }
    long idleKeyExpiry = queue.nextIdleKeyExpiry();
    boolean isNear = idleKeyExpiry - queue.now() <= idleKeyHorizon;
    long due = Math.min(lifecycle.nextDue(), isNear ? idleKeyExpiry : NEVER);
    if (nextDue != due) {
      nextDue = due;
    }
  }
}
