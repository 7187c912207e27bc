package io.concurrentpq.fair.internal.tracking;

import static io.concurrentpq.fair.internal.policy.FairQueue.NEVER;
import static java.util.Objects.requireNonNull;

import io.concurrentpq.fair.internal.policy.Deadlines;
import io.concurrentpq.fair.internal.policy.FairQueue;
import io.concurrentpq.fair.internal.policy.KeyState;
import io.concurrentpq.fair.internal.policy.Limits;
import io.concurrentpq.fair.internal.tracking.Task.State;
import io.concurrentpq.internal.IntrusiveList;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Moves tasks from state to state. It runs none of the user's code but a key's {@code equals}, and
 * leaves what follows from a decision in two lists, for any thread to do. Not thread-safe.
 */
final class Lifecycle {
  /*
   * An accepted task is in exactly one list until its end has been reported:
   *
   *   queue ---- fill ----> toStart -- pollToStart --> active -- begin --> active -- finish -->
   *   QUEUED                GRANTED                    HANDED_OVER         RUNNING
   *     |                      |                          |
   *     +-------- drop --------+--------------------------+--> toReport --> active -- finish -->
   *                                                            DROPPED
   *
   * A permit needs no thread, so it goes from the queue to toReport as RUNNING, to tell its holder.
   *
   * After every call, no slot is free while a task may start, unless the time for that has only just
   * come. No call stops halfway, as whatever allocates comes before the first change.
   */

  private final Limits limits;
  private final FairQueue<Task> queue;
  private final Statistics statistics;
  private final Deadlines<Task> deadlines = new Deadlines<>();
  private final IntrusiveList<Task> toStart = new IntrusiveList<>();
  private final IntrusiveList<Task> toReport = new IntrusiveList<>();
  private final IntrusiveList<Task> active = new IntrusiveList<>();
  private final IntrusiveList<Batch> openBatches = new IntrusiveList<>();

  /** How many tasks have had a slot, not counting those that were then dropped. */
  private long granted;

  /** After a refusal, no task is given to the executor before this time. */
  private long retryTime;

  private boolean shutDown;

  Lifecycle(Limits limits, FairQueue<Task> queue, Statistics statistics) {
    this.limits = limits;
    this.queue = queue;
    this.statistics = statistics;
  }

  // The way of a task that runs

  /** Queues a task, and then enforces the capacities. If this throws, it was not accepted. */
  Admission admit(Object key, int hash, int share, Task task) {
    if (shutDown) {
      task.end(Ending.SHUT_DOWN, null);
      return Admission.REJECTED;
    }
    KeyState<Task> known = queue.find(key, hash);
    if (!openBatches.isEmpty() && !onlyJoinsItsKey(known, task)) {
      closeBatches();
    }
    enqueue(key, hash, known, share, task);
    queue.wake();
    if (queue.next() == null) {
      return enforceCapacity(task, Admission.QUEUED);
    }
    fill();
    if (task.state == State.QUEUED) {
      return enforceCapacity(task, Admission.WORK_PENDING);
    }
    return takeIfFirst(task) ? Admission.STARTING : Admission.WORK_PENDING;
  }

  /** Drops what has expired, and gives each free slot to a task that may start. */
  void fill() {
    if (deadlines.earliest() <= queue.now()) {
      closeBatches();
      for (Task task = firstExpired(); task != null; task = firstExpired()) {
        drop(task, Ending.EXPIRED, null);
      }
    }
    queue.wake();
    for (Task task = queue.next(); task != null; task = queue.next()) {
      grant(task);
    }
  }

  /** Returns a task for this thread to give to the executor, or null. */
  @Nullable Task pollToStart() {
    return hasToStart() ? activate(toStart.pollFirst()) : null;
  }

  /** Lets a task that has reached its thread begin. Returns false if it is too late for that. */
  boolean begin(Task task, Runner runner) {
    if (deadlines.hasExpired(task, queue.now())) {
      fill();
    }
    if (task.state != State.HANDED_OVER) {
      return false;
    }
    setRunning(task, queue.now());
    task.runner = runner;
    runner.enter();
    return true;
  }

  /** Forgets a task whose end has been reported, and gives away its slot. */
  void finish(Task task) {
    if (task.state == State.RUNNING) {
      queue.releaseSlot(task);
      // The executor may have room again.
      retryTime = task.needsThread() ? 0 : retryTime;
    }
    active.remove(task);
    fill();
  }

  /** Like {@link #finish}, for one of our own threads. Returns the next task, which has begun. */
  @Nullable Task finishAndBeginNext(Task task, Runner runner) {
    Batch batch = requireNonNull(runner.batch);
    close(batch);
    // A batch extends a decision, so it may follow only one that is made in this very step.
    boolean isNewGrant = toStart.isEmpty();
    finish(task);
    // Callbacks that are due must not wait for another task.
    Task next = toReport.isEmpty() ? pollToStart() : null;
    if (next == null || !begin(next, runner)) {
      return null;
    }
    if (isNewGrant
        && batch.open(next, queue.successorOf(next), queue.now(), deadlines.earliest())) {
      openBatches.addLast(batch);
    }
    return next;
  }

  // Tasks that do not run

  /**
   * Takes out a task for the caller to finish, because its holder has completed its future or the
   * executor has thrown this refusal. Returns false if it has begun, or has been dropped.
   */
  boolean withdraw(Task task, @Nullable Throwable refusal) {
    if (task.state == State.RUNNING || task.state == State.DROPPED) {
      return false;
    }
    detach(task, refusal == null ? Ending.WITHDRAWN : Ending.REFUSED, refusal);
    active.addLast(task);
    fill();
    return true;
  }

  /** Takes back a task that was not handed over, to be offered first from this time on. */
  void postpone(Task task, long time) {
    if (task.state == State.HANDED_OVER) {
      active.remove(task);
      task.state = State.GRANTED;
      toStart.addFirst(task);
      retryTime = time;
    }
  }

  /** Drops a task that the executor has refused for good, unless it has begun all the same. */
  void refuse(Task task, Throwable cause) {
    if (task.state == State.HANDED_OVER) {
      drop(task, Ending.REFUSED, cause);
      fill();
    }
  }

  /** Drops the tasks that wait for a time, as no alarm will ring for them. */
  void refuseDelayed(Throwable cause) {
    fill();
    for (Task task = anyDelayed(); task != null; task = anyDelayed()) {
      drop(task, Ending.REFUSED, cause);
      fill();
    }
  }

  /** Returns a task for this thread to report, or null. */
  @Nullable Task pollToReport() {
    return activate(toReport.pollFirst());
  }

  /** Makes the stranded tasks available to be reported again. */
  void recover() {
    for (Task task = active.first(); task != null; ) {
      Task next = task.next();
      if (task.stranded) {
        task.stranded = false;
        active.remove(task);
        toReport.addLast(task);
      }
      task = next;
    }
  }

  // Shutting down

  void shutDown() {
    if (!shutDown) {
      List<KeyState<Task>> keys = queue.keys();
      shutDown = true;
      // By index, as an iterator would be allocated.
      for (int i = 0; i < keys.size(); i++) {
        queue.unpause(keys.get(i));
      }
      fill();
    }
  }

  /** Shuts down, and drops every task that has not begun. Returns the threads of the others. */
  List<Runner> stop() {
    List<KeyState<Task>> keys = queue.keys();
    List<Runner> runners = new ArrayList<>();
    for (Task task = active.first(); task != null; task = task.next()) {
      if (task.runner != null) {
        runners.add(task.runner);
      }
    }
    shutDown = true;
    for (Task task = active.first(); task != null; ) {
      Task next = task.next();
      if (task.state == State.HANDED_OVER) {
        drop(task, Ending.STOPPED, null);
      }
      task = next;
    }
    for (Task task = toStart.first(); task != null; task = toStart.first()) {
      drop(task, Ending.STOPPED, null);
    }
    for (int i = 0; i < keys.size(); i++) {
      KeyState<Task> key = keys.get(i);
      for (Task task = queue.firstOf(key); task != null; task = queue.firstOf(key)) {
        drop(task, Ending.STOPPED, null);
      }
    }
    return runners;
  }

  // Queries

  boolean hasToStart() {
    return !toStart.isEmpty() && retryTime <= queue.now();
  }

  boolean hasToReport() {
    return !toReport.isEmpty();
  }

  /** Returns when the passing of time will next start, expire or retry a task, or never. */
  long nextDue() {
    long retry = toStart.isEmpty() || hasToStart() ? NEVER : retryTime;
    return Math.min(retry, Math.min(deadlines.earliest(), queue.nextWake()));
  }

  /** Leaves out the tasks that hold their slots only while their callbacks run. */
  int running() {
    return (int) (granted - statistics.sum(Ending.RETURNED, Ending.THREW, Ending.ABANDONED));
  }

  boolean isShutDown() {
    return shutDown;
  }

  boolean isEmpty() {
    return queue.size() == 0 && toStart.isEmpty() && toReport.isEmpty() && active.isEmpty();
  }

  // Batches

  void closeBatches() {
    for (Batch batch = openBatches.first(); batch != null; batch = openBatches.first()) {
      close(batch);
    }
  }

  /** Gives the batch's slot to the last task that has begun, and forgets those before it. */
  private void close(Batch batch) {
    if (openBatches.remove(batch)) {
      Task task = requireNonNull(batch.opener);
      active.remove(task);
      for (int begun = batch.close(); begun > 0; begun--) {
        task = queue.passSlot(task);
        granted++;
        setRunning(task, batch.openTime);
      }
      task.runner = batch.runner;
      active.addLast(task);
    }
  }

  /** Returns whether a new task needs no decision, however far the open batches have come. */
  private boolean onlyJoinsItsKey(@Nullable KeyState<Task> key, Task task) {
    return key != null
        && key.wouldBeLast(task)
        && key.queued() < limits.queueCapacityPerKey()
        && queue.size() < limits.queueCapacity();
  }

  // Steps

  private void enqueue(Object key, int hash, @Nullable KeyState<Task> known, int share, Task task) {
    task.submitTime = queue.now();
    deadlines.add(task, FairQueue.plus(queue.now(), task.maximumWait()));
    boolean added = false;
    try {
      queue.add(key, hash, known, share, task);
      added = true;
    } finally {
      if (!added) {
        deadlines.remove(task);
      }
    }
  }

  /** Rejects a task that has just been queued, or evicts another, if there are too many. */
  private Admission enforceCapacity(Task task, Admission otherwise) {
    boolean isKeyFull = queue.exceedsKeyCapacity(task);
    if (!isKeyFull && queue.size() <= limits.queueCapacity()) {
      return otherwise;
    }
    Task victim = isKeyFull ? null : queue.victimFor(task);
    if (victim == null) {
      detach(task, isKeyFull ? Ending.KEY_QUEUE_FULL : Ending.QUEUE_FULL, null);
    } else {
      drop(victim, Ending.EVICTED, null);
    }
    // The task that has left may have been waiting for tokens ahead of others.
    fill();
    return victim == null ? Admission.REJECTED : Admission.WORK_PENDING;
  }

  /**
   * Reserves a new task for the thread that submitted it, so that no other thread can start it.
   * That thread then gets the executor's exception, and a direct executor runs the task before it
   * returns.
   */
  private boolean takeIfFirst(Task task) {
    IntrusiveList<Task> own = task.needsThread() ? toStart : toReport;
    if (own.first() != task) {
      return false;
    }
    own.remove(task);
    activate(task);
    return true;
  }

  private void grant(Task task) {
    queue.acquireSlot(task);
    granted++;
    if (task.needsThread()) {
      task.state = State.GRANTED;
      toStart.addLast(task);
    } else {
      setRunning(task, queue.now());
      toReport.addLast(task);
    }
  }

  /** Notes that a thread has taken the task from one of the lists of pending work. */
  private @Nullable Task activate(@Nullable Task task) {
    if (task != null) {
      task.state = task.state == State.GRANTED ? State.HANDED_OVER : task.state;
      active.addLast(task);
    }
    return task;
  }

  private void setRunning(Task task, long time) {
    task.state = State.RUNNING;
    deadlines.remove(task);
    queue.begin(task);
    statistics.addWait(time - task.submitTime);
  }

  private void drop(Task task, Ending ending, @Nullable Throwable cause) {
    detach(task, ending, cause);
    toReport.addLast(task);
  }

  /** Ends a task that has not begun, and frees all that it holds. */
  private void detach(Task task, Ending ending, @Nullable Throwable cause) {
    deadlines.remove(task);
    if (task.state == State.QUEUED) {
      queue.remove(task);
    } else {
      (task.state == State.GRANTED ? toStart : active).remove(task);
      queue.releaseSlot(task);
      granted--;
    }
    task.state = State.DROPPED;
    task.end(ending, cause);
  }

  private @Nullable Task firstExpired() {
    return deadlines.firstExpired(queue.now());
  }

  private @Nullable Task anyDelayed() {
    return toStart.isEmpty() || hasToStart() ? queue.anyDelayed() : toStart.first();
  }
}
