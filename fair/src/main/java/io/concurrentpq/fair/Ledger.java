package io.concurrentpq.fair;

import static io.concurrentpq.fair.internal.FairQueue.NEVER;

import io.concurrentpq.fair.Task.Deadline;
import io.concurrentpq.fair.Task.State;
import io.concurrentpq.fair.internal.Chain;
import io.concurrentpq.fair.internal.FairQueue;
import io.concurrentpq.fair.internal.Lane;
import io.concurrentpq.internal.Backoff;
import io.concurrentpq.internal.Headroom;
import io.concurrentpq.internal.TurnLock;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicLong;
import org.jspecify.annotations.Nullable;

/** Knows where every accepted task is, and makes every decision about it. */
final class Ledger {
  /*
   * Invariants, whenever the lock is free:
   *
   * - An accepted task is in the queue or in the departed chain, until its outcome has been reported.
   * - No place is free while the queue has a task that may start.
   * - Tasks that are listed as queued have not begun, except in an open Turn.
   *
   * One lock guards it all, and each call takes effect inside it. No other lock is taken there, and
   * none of the user's code runs, but for a key's equals. What a decision leads to is put on the
   * caller's Agenda.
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
  private final FairQueue<Task> queue;
  private final Chain<Task> departed = new Chain<>();

  /** All tasks may wait equally long, so the order of arrival is the order of expiry. */
  private final Chain<Chain.Ref<Task>> deadlines = new Chain<>();

  private final Chain<Turn> turns = new Chain<>();

  private long released;
  private volatile long nextDue = NEVER;
  private volatile boolean shutDown;
  private volatile boolean terminated;

  Ledger(Settings settings) {
    this.settings = settings;
    boolean bounded = settings.queueCapacity() != Settings.UNLIMITED;
    queue = new FairQueue<>(settings.concurrencyPerKey(), settings.spacing(), bounded);
  }

  /** Accepts a task, or returns why not. If this throws, the task was not accepted. */
  @Nullable Refusal admit(Object key, int hash, int share, Task task, long time, Agenda agenda) {
    lock(time);
    try {
      if (shutDown) {
        return Refusal.SHUT_DOWN;
      }
      Lane<Task> lane = queue.find(key, hash);
      if (turns.first() != null && !onlyJoinsItsLane(lane, task)) {
        endTurns();
      }
      int queued = lane == null ? 0 : lane.queued();
      boolean fills = hasFreePlace() && queue.mayStart(lane);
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
      if (fills || victim != null || (nextDue == NEVER && settings.isTimed())) {
        // Only now, as the probe takes longer than queueing a task does.
        Headroom.deep();
      }
      enqueue(lane, key, hash, share, task);
      if (victim != null) {
        drop(victim, State.PUSHED_OUT, agenda);
      }
      if (fills) {
        fillPlaces(agenda);
      }
      return null;
    } finally {
      unlock();
    }
  }

  void hold(Object key, int hash, long nanos, long time) {
    lock(time);
    try {
      endTurns();
      Lane<Task> lane = queue.find(key, hash);
      queue.hold(lane == null ? queue.open(key, hash) : lane, nanos);
    } finally {
      unlock();
    }
  }

  /** Lets a task that has reached this thread begin, unless it is too late for that. */
  void begin(Task task, long time, Agenda agenda) {
    lock(time);
    try {
      if (task.deadline != null && task.deadline.time <= queue.now()) {
        fillPlaces(agenda);
      } else if (task.state == State.PLACED) {
        runHere(task, agenda);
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
  void finish(Task task, long time, Agenda agenda) {
    if (agenda.turn == null) {
      lock(time);
    } else {
      lockSoon(time);
    }
    try {
      if (agenda.turn != null) {
        end(agenda.turn);
        agenda.turn = null;
      }
      if (task.state == State.RUNNING) {
        queue.release(task);
        released += task.returned ? 1 : 0;
      }
      task.state = State.DONE;
      departed.unlink(task);
      fillPlaces(agenda);
    } finally {
      unlock();
    }
  }

  /** Forgets a task that has not begun. Returns false if it has, or was dropped. */
  boolean withdraw(Task task, long time, Agenda agenda) {
    lock(time);
    try {
      endTurns();
      if (task.state != State.QUEUED && task.state != State.PLACED) {
        return false;
      }
      detach(task);
      task.state = State.DONE;
      fillPlaces(agenda);
      return true;
    } finally {
      unlock();
    }
  }

  /** Drops a task that the executor would not take, unless it has begun all the same. */
  void refuse(Task task, Throwable cause, long time, Agenda agenda) {
    lock(time);
    try {
      if (task.state == State.PLACED) {
        task.failure = cause;
        drop(task, State.REFUSED, agenda);
        fillPlaces(agenda);
      }
    } finally {
      unlock();
    }
  }

  /** Drops the tasks that wait for a time, as no alarm will ring for them. */
  void refuseDelayed(Throwable cause, Agenda agenda) {
    lock(0);
    try {
      endTurns();
      for (Task task = queue.anyDelayed(); task != null; task = queue.anyDelayed()) {
        task.failure = cause;
        drop(task, State.REFUSED, agenda);
      }
    } finally {
      unlock();
    }
  }

  /** Does what has come due. */
  void catchUp(long time, Agenda agenda) {
    lock(time);
    try {
      endTurns();
      fillPlaces(agenda);
    } finally {
      unlock();
    }
  }

  /** Takes back a task that was withdrawn, for {@link #collectStranded} to find. */
  void strand(Task task, Throwable cause) {
    lock(0);
    try {
      task.failure = cause;
      task.state = State.REFUSED;
      task.stranded = true;
      departed.append(task);
    } finally {
      unlock();
    }
  }

  void collectStranded(Agenda agenda) {
    lock(0);
    try {
      endTurns();
      for (Task task = departed.first(); task != null; task = task.next()) {
        if (task.stranded) {
          task.stranded = false;
          agenda.addToSettle(task);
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
  List<Task> stop(Agenda agenda) {
    lock(0);
    try {
      endTurns();
      List<Lane<Task>> lanes = queue.lanes();
      List<Task> tasks = new ArrayList<>();
      for (Task task = departed.first(); task != null; task = task.next()) {
        tasks.add(task);
      }
      shutDown = true;
      // By index, as an iterator would be allocated.
      for (int i = 0; i < tasks.size(); i++) {
        if (tasks.get(i).state == State.PLACED) {
          drop(tasks.get(i), State.STOPPED, agenda);
        }
      }
      for (int i = 0; i < lanes.size(); i++) {
        Lane<Task> lane = lanes.get(i);
        for (Task task = queue.peek(lane); task != null; task = queue.peek(lane)) {
          drop(task, State.STOPPED, agenda);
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
      endTurns();
      return queue.size();
    } finally {
      lock.unlock();
    }
  }

  int queued(Object key, int hash) {
    lock.lock();
    try {
      endTurns();
      Lane<Task> lane = queue.find(key, hash);
      return lane == null ? 0 : lane.queued();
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

  boolean isTerminated() {
    return terminated;
  }

  private void enqueue(@Nullable Lane<Task> lane, Object key, int hash, int share, Task task) {
    long expiry = task.isExpendable() ? queue.after(settings.maximumWait()) : NEVER;
    Deadline deadline = expiry == NEVER ? null : new Deadline(task, expiry);
    queue.add(lane == null ? queue.open(key, hash) : lane, share, task);
    if (deadline != null) {
      task.deadline = deadline;
      deadlines.append(deadline);
    }
  }

  private void fillPlaces(Agenda agenda) {
    expire(agenda);
    queue.wake();
    while (hasFreePlace()) {
      Task task = queue.take();
      if (task == null) {
        return;
      }
      departed.append(task);
      if (agenda.canRunNext()) {
        runHere(task, agenda);
        // Not in begin: a hold or a new key may have come while that task was on its way.
        agenda.turn = settings.allowsTurns() ? openTurn(task) : null;
      } else {
        task.state = State.PLACED;
        agenda.addToStart(task);
      }
    }
  }

  private boolean hasFreePlace() {
    return queue.places() < settings.concurrency();
  }

  private void runHere(Task task, Agenda agenda) {
    task.state = State.RUNNING;
    task.bindToThisThread();
    clearDeadline(task);
    queue.begin(task);
    agenda.toRun = task;
  }

  private @Nullable Turn openTurn(Task first) {
    Task next = queue.nextInLane(first);
    if (next == null || first.async) {
      return null;
    }
    Turn turn;
    try {
      List<Task> tasks = new ArrayList<>(Turn.MOST_TASKS);
      tasks.add(first);
      while (next != null && !next.async && tasks.size() < Turn.MOST_TASKS) {
        tasks.add(next);
        next = next.next();
      }
      turn = new Turn(tasks, Math.min(queue.after(Turn.LONGEST_NANOS), nextExpiry()));
    } catch (OutOfMemoryError e) {
      return null;
    }
    turns.append(turn);
    return turn;
  }

  /** Returns whether a new task needs no decision, however far the open turns have come. */
  private boolean onlyJoinsItsLane(@Nullable Lane<Task> lane, Task task) {
    return lane != null
        && lane.wouldBeLast(task)
        && lane.queued() < settings.queueCapacityPerKey()
        && queue.size() < settings.queueCapacity();
  }

  private void endTurns() {
    for (Turn turn = turns.first(); turn != null; turn = turns.first()) {
      end(turn);
    }
  }

  private void end(Turn turn) {
    if (!turn.isOpen()) {
      return;
    }
    turns.unlink(turn);
    int last = turn.end();
    departed.unlink(turn.tasks.get(0));
    for (int i = 1; i <= last; i++) {
      Task ended = turn.tasks.get(i - 1);
      Task begun = turn.tasks.get(i);
      queue.passPlace(ended, begun);
      clearDeadline(begun);
      ended.state = State.DONE;
      begun.state = State.RUNNING;
    }
    departed.append(turn.tasks.get(last));
  }

  private void expire(Agenda agenda) {
    if (nextExpiry() <= queue.now()) {
      endTurns();
    }
    while (deadlines.first() instanceof Deadline first && first.time <= queue.now()) {
      drop(first.value, State.EXPIRED, agenda);
    }
  }

  private long nextExpiry() {
    return deadlines.first() instanceof Deadline first ? first.time : NEVER;
  }

  private void drop(Task task, State reason, Agenda agenda) {
    detach(task);
    task.state = reason;
    departed.append(task);
    agenda.addToSettle(task);
  }

  /** Frees all that a task holds before it begins. */
  private void detach(Task task) {
    clearDeadline(task);
    if (task.state == State.QUEUED) {
      queue.remove(task);
    } else {
      queue.release(task);
      departed.unlink(task);
    }
  }

  private void clearDeadline(Task task) {
    if (task.deadline != null) {
      deadlines.unlink(task.deadline);
      task.deadline = null;
    }
  }

  private void lock(long time) {
    lock.lock();
    queue.advanceTo(time);
  }

  /** For a thread that seldom comes. The lock would have it sleep through a submitter's burst. */
  private void lockSoon(long time) {
    for (int attempt = 0; lock.tryLock() == 0; attempt = Backoff.pause(attempt)) {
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
        terminated = true;
      }
      long due = terminated ? NEVER : Math.min(nextExpiry(), queue.nextWake());
      if (due != nextDue) {
        nextDue = due;
      }
    } finally {
      lock.unlock();
    }
  }
}
