package io.concurrentpq.fair;

import static io.concurrentpq.fair.internal.FairQueue.NEVER;

import io.concurrentpq.fair.Deadlines.Deadline;
import io.concurrentpq.fair.Task.State;
import io.concurrentpq.fair.internal.Chain;
import io.concurrentpq.fair.internal.FairQueue;
import io.concurrentpq.fair.internal.KeyState;
import io.concurrentpq.internal.Backoff;
import io.concurrentpq.internal.Headroom;
import io.concurrentpq.internal.TurnLock;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.LongSupplier;
import org.jspecify.annotations.Nullable;

/** Knows where every accepted task is, and makes each change to that one step under its lock. */
final class TaskTracker {
  /*
   * Invariants, whenever the lock is free:
   *
   * - An accepted task is in the queue, or in the departed or the withdrawn chain, until its outcome
   *   has been reported.
   * - No place is free while the queue has a task that may start.
   * - Tasks that are listed as queued have not begun, except in an open TaskBatch.
   *
   * One lock guards it all, and each call takes effect inside it. No other lock is taken there, and
   * none of the user's code runs, but for a key's equals. What a decision leads to is put on the
   * caller's PendingWork.
   *
   * No call stops half way: what allocates comes before the first change, and callers have shown that
   * the stack has room.
   */

  /** Why a task was not accepted. */
  enum Refusal {
    SHUT_DOWN,
    KEY_FULL,
    FULL
  }

  private final TurnLock lock = new TurnLock();

  /**
   * Counted before a future completes, so that who waited for it does not find its task running.
   */
  private final AtomicLong returned = new AtomicLong();

  private final Settings settings;
  private final LongSupplier alarmTime;
  private final FairQueue<Task> queue;
  private final Chain<Task> departed = new Chain<>();

  /** Tasks whose futures a user is completing early. They hold no place and need no thread. */
  private final Chain<Task> withdrawn = new Chain<>();

  private final Deadlines deadlines = new Deadlines();
  private final OpenBatches batches;
  private final Places places;

  private long released;
  private volatile long nextDue = NEVER;
  private volatile boolean shutDown;
  private volatile boolean drained;

  TaskTracker(Settings settings, LongSupplier alarmTime) {
    this.settings = settings;
    this.alarmTime = alarmTime;
    boolean bounded = settings.queueCapacity() != Settings.UNLIMITED;
    queue = new FairQueue<>(settings.concurrencyPerKey(), settings.spacing(), bounded);
    batches = new OpenBatches(queue, departed, deadlines);
    places = new Places(settings, queue, departed, deadlines, batches);
  }

  /** Accepts a task, or returns why not. If this throws, the task was not accepted. */
  @Nullable Refusal admit(
      Object key, int hash, int share, Task task, long time, PendingWork pending) {
    lock(time);
    try {
      if (shutDown) {
        return Refusal.SHUT_DOWN;
      }
      KeyState<Task> keyState = queue.find(key, hash);
      if (!batches.isEmpty() && !onlyJoinsItsKey(keyState, task)) {
        Headroom.deep();
        batches.endAll();
      }
      int queued = keyState == null ? 0 : keyState.queued();
      boolean fills = places.anyIsFree() && queue.mayStart(keyState);
      boolean starts = fills && queued == 0;
      if (!starts && queued >= settings.queueCapacityPerKey()) {
        return Refusal.KEY_FULL;
      }
      Task victim = null;
      if (!starts && queue.size() >= settings.queueCapacity()) {
        victim = queue.victimFor(queued);
        if (victim == null) {
          return Refusal.FULL;
        }
      }
      // Only now, as a probe takes longer than queueing a task does. A start can lead to a spacing
      // or a refusal, and so to the alarm.
      if (fills || needsTheAlarmSet(keyState, task)) {
        Headroom.twiceDeep();
        pending.mayLackStack = false;
      } else if (victim != null || queue.addMayRerank(keyState)) {
        Headroom.deep();
      }
      enqueue(keyState, key, hash, share, task);
      if (victim != null) {
        places.drop(victim, State.PUSHED_OUT, pending);
      }
      if (fills) {
        places.fill(pending);
      }
      return null;
    } finally {
      unlock();
    }
  }

  void hold(Object key, int hash, long nanos, long time) {
    lock(time);
    try {
      batches.endAll();
      KeyState<Task> keyState = queue.find(key, hash);
      queue.hold(keyState == null ? queue.open(key, hash) : keyState, nanos);
    } finally {
      unlock();
    }
  }

  /** Lets a task that has reached this thread begin, unless it is too late for that. */
  void begin(Task task, long time, PendingWork pending) {
    lock(time);
    try {
      if (task.deadline != null && task.deadline.time <= queue.now()) {
        places.fill(pending);
      } else if (task.state == State.PLACED) {
        places.runHere(task, pending);
      }
    } finally {
      unlock();
    }
  }

  /** Notes that a task has stopped running, though it keeps its place for its callbacks. */
  void noteReturn(Task task) {
    returned.incrementAndGet();
    task.returned = true;
  }

  /** Forgets a task whose outcome has been reported, and gives away its place. */
  void finish(Task task, long time, PendingWork pending) {
    if (pending.batch == null) {
      lock(time);
    } else {
      lockSoon(time);
    }
    try {
      if (pending.batch != null) {
        batches.end(pending.batch);
        pending.batch = null;
      }
      if (task.state == State.RUNNING) {
        queue.release(task);
        released += task.returned ? 1 : 0;
      }
      task.state = State.DONE;
      departed.unlink(task);
      places.fill(pending);
    } finally {
      unlock();
    }
  }

  /**
   * Takes out a task that has not begun. Returns false if it has, or was dropped. If it has a
   * future, call {@link #forget} or {@link #strand} next.
   */
  boolean withdraw(Task task, long time, PendingWork pending) {
    lock(time);
    try {
      batches.endAll();
      if (task.state != State.QUEUED && task.state != State.PLACED) {
        return false;
      }
      places.detach(task);
      task.state = State.DONE;
      if (task.future != null) {
        withdrawn.append(task);
      }
      places.fill(pending);
      return true;
    } finally {
      unlock();
    }
  }

  /** Drops a task that the executor would not take, unless it has begun all the same. */
  void refuse(Task task, Throwable cause, long time, PendingWork pending) {
    lock(time);
    try {
      if (task.state == State.PLACED) {
        task.failure = cause;
        places.drop(task, State.REFUSED, pending);
        places.fill(pending);
      }
    } finally {
      unlock();
    }
  }

  /** Drops the tasks that wait for a time, as no alarm will ring for them. */
  void refuseDelayed(Throwable cause, PendingWork pending) {
    lock(0);
    try {
      batches.endAll();
      for (Task task = queue.anyDelayed(); task != null; task = queue.anyDelayed()) {
        task.failure = cause;
        places.drop(task, State.REFUSED, pending);
      }
    } finally {
      unlock();
    }
  }

  /** Does what has come due. */
  void catchUp(long time, PendingWork pending) {
    lock(time);
    try {
      batches.endAll();
      places.fill(pending);
    } finally {
      unlock();
    }
  }

  /** Forgets a task that was withdrawn, now that its future is done. */
  void forget(Task task) {
    lock.lock();
    withdrawn.unlink(task);
    lock.unlock();
  }

  /** Takes back a task that was withdrawn, for {@link #collectStranded} to find. */
  void strand(Task task, Throwable cause) {
    lock(0);
    try {
      task.failure = cause;
      task.state = State.REFUSED;
      task.stranded = true;
      withdrawn.unlink(task);
      departed.append(task);
    } finally {
      unlock();
    }
  }

  void collectStranded(PendingWork pending) {
    lock(0);
    try {
      batches.endAll();
      for (Task task = departed.first(); task != null; task = task.next()) {
        if (task.stranded) {
          task.stranded = false;
          pending.addToSettle(task);
        }
      }
    } finally {
      unlock();
    }
  }

  void shutDown() {
    lock(0);
    shutDown = true;
    unlock();
  }

  /** Shuts down, and drops every task that has not begun. Returns those that had left the queue. */
  List<Task> stop(PendingWork pending) {
    lock(0);
    try {
      batches.endAll();
      List<KeyState<Task>> keyStates = queue.states();
      List<Task> tasks = new ArrayList<>();
      for (Task task = departed.first(); task != null; task = task.next()) {
        tasks.add(task);
      }
      shutDown = true;
      // By index, as an iterator would be allocated.
      for (int i = 0; i < tasks.size(); i++) {
        if (tasks.get(i).state == State.PLACED) {
          places.drop(tasks.get(i), State.STOPPED, pending);
        }
      }
      for (int i = 0; i < keyStates.size(); i++) {
        KeyState<Task> keyState = keyStates.get(i);
        for (Task task = queue.peek(keyState); task != null; task = queue.peek(keyState)) {
          places.drop(task, State.STOPPED, pending);
        }
      }
      return tasks;
    } finally {
      unlock();
    }
  }

  int queued() {
    lock.lock();
    try {
      batches.endAll();
      return queue.size();
    } finally {
      lock.unlock();
    }
  }

  int queued(Object key, int hash) {
    lock.lock();
    try {
      batches.endAll();
      KeyState<Task> keyState = queue.find(key, hash);
      return keyState == null ? 0 : keyState.queued();
    } finally {
      lock.unlock();
    }
  }

  int running() {
    lock.lock();
    try {
      return queue.places() - (int) (returned.get() - released);
    } finally {
      lock.unlock();
    }
  }

  /** Returns when {@link #catchUp} will next have work, or {@link FairQueue#NEVER}. */
  long nextDue() {
    return nextDue;
  }

  boolean isShutDown() {
    return shutDown;
  }

  /** Returns whether it is shut down, and needs neither threads nor timers any more. */
  boolean isDrained() {
    return drained;
  }

  /** Does not wait for the callbacks of a withdrawn task, as they may be waiting for this. */
  boolean isTerminated() {
    if (!drained) {
      return false;
    }
    lock.lock();
    try {
      return futuresAreDone(withdrawn) && futuresAreDone(departed);
    } finally {
      lock.unlock();
    }
  }

  private static boolean futuresAreDone(Chain<Task> tasks) {
    for (Task task = tasks.first(); task != null; task = task.next()) {
      if (task.future != null && !task.future.isDone()) {
        return false;
      }
    }
    return true;
  }

  private void enqueue(
      @Nullable KeyState<Task> keyState, Object key, int hash, int share, Task task) {
    long expiry = expiryOf(task);
    Deadline deadline = expiry == NEVER ? null : new Deadline(task, expiry);
    queue.add(keyState == null ? queue.open(key, hash) : keyState, share, task);
    if (deadline != null) {
      deadlines.add(deadline);
    }
  }

  /** If not, the alarm rings in time, and its thread takes the lock after this call. */
  private boolean needsTheAlarmSet(@Nullable KeyState<Task> keyState, Task task) {
    long due = Math.min(nextDue, queue.wakeOf(keyState));
    return Math.min(due, expiryOf(task)) < alarmTime.getAsLong();
  }

  private long expiryOf(Task task) {
    return task.isExpendable() ? queue.after(settings.maximumWait()) : NEVER;
  }

  /** Returns whether a new task needs no decision, however far the open batches have come. */
  private boolean onlyJoinsItsKey(@Nullable KeyState<Task> keyState, Task task) {
    return keyState != null
        && keyState.wouldBeLast(task)
        && keyState.queued() < settings.queueCapacityPerKey()
        && queue.size() < settings.queueCapacity();
  }

  private void lock(long time) {
    lock.lock();
    queue.advanceTo(time);
  }

  /** For a thread that seldom comes. The lock would have it sleep through a submitter's burst. */
  private void lockSoon(long time) {
    for (int attempt = 0; !lock.tryLock(); attempt = Backoff.pause(attempt)) {
      if (attempt == Backoff.SPINNING_ATTEMPTS) {
        lock.lock();
        break;
      }
    }
    queue.advanceTo(time);
  }

  /** Publishes what is read without the lock. */
  private void unlock() {
    try {
      if (shutDown && queue.size() == 0 && departed.first() == null) {
        drained = true;
      }
      long due = drained ? NEVER : Math.min(deadlines.earliest(), queue.nextWake());
      if (due != nextDue) {
        nextDue = due;
      }
    } finally {
      lock.unlock();
    }
  }
}
