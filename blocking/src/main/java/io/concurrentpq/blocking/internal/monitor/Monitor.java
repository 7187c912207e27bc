package io.concurrentpq.blocking.internal.monitor;

import io.concurrentpq.internal.PlainLock;
import io.concurrentpq.internal.TurnLock;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/**
 * The lock of a blocking queue, with its two lines of waiters. It knows nothing of the elements.
 */
public final class Monitor implements PlainLock {
  /*
   * Every call on a queue takes effect while it holds this lock.
   *
   * No call decides whom to wake. Instead, every unlock asks the WakePolicy which waiters the new state
   * concerns, and wakes them once the lock is free. In each line at most one thread is awake at a time.
   * That thread unlocks in its turn, so the signal passes on whether it succeeded, timed out, was
   * interrupted or met an exception.
   *
   * The user's code that runs under the lock, such as a comparator, may lock again to read. It may lock
   * to make a change only inside permittingChanges, which removeIf uses for its predicate.
   */

  public static final long FOREVER = Long.MAX_VALUE;

  public final Line takers = new Line(this);
  public final Line putters = new Line(this);

  private final TurnLock lock = new TurnLock();
  private final WakePolicy policy;

  // Only the holder writes the fields below. Other threads read the first two, and only learn from
  // them that they are not the holder.

  /** The holder's id, if its class is {@code Thread}. Storing a number needs no GC barrier. */
  private long ownerId;

  /** Any other holder, since a subclass can override the method that returns its id. */
  private @Nullable Thread owner;

  /** How many times the holder has locked again. */
  private int depth;

  private @Nullable Permission permission;

  private record Permission(int depth, BooleanSupplier prepareChange) {}

  public Monitor(WakePolicy policy) {
    this.policy = policy;
  }

  /**
   * Locks in order to change the queue.
   *
   * @throws IllegalStateException if the caller already holds the lock, and may only read
   */
  @Override
  public void lock() {
    if (!acquire()) {
      reenterToChange();
    }
  }

  @Override
  public boolean tryLock() {
    throw new UnsupportedOperationException();
  }

  /** Locks in order to read. If {@link #isReentered} is then true, nothing may be moved. */
  public void lockToRead() {
    if (!acquire()) {
      depth++;
    }
  }

  /** Under the lock, returns whether the caller is code that the queue itself has called. */
  public boolean isReentered() {
    return depth > 0;
  }

  @Override
  public void unlock() {
    if (depth > 0) {
      depth--;
    } else if (takers.isEmpty() && putters.isEmpty()) {
      release();
    } else {
      releaseAndWake();
    }
  }

  /** Starts a read without the lock, which counts only if {@link #validate} then accepts it. */
  public long stamp() {
    return lock.stamp();
  }

  /** Returns whether the lock has been free ever since the stamp was taken. */
  public boolean validate(long stamp) {
    return lock.validate(stamp);
  }

  /**
   * Under the lock, runs an action whose callbacks may change the queue. Before each such change,
   * {@code prepareChange} runs, and can forbid the change by returning false.
   */
  boolean permittingChanges(BooleanSupplier prepareChange, BooleanSupplier action) {
    Permission outer = permission;
    permission = new Permission(depth, prepareChange);
    try {
      return action.getAsBoolean();
    } finally {
      permission = outer;
    }
  }

  /** Releases the lock however often it is held, lets the sleeper sleep, and takes it back. */
  void releaseDuringSleep(@Nullable Sleeper sleeper, long napNanos) throws InterruptedException {
    int heldDepth = depth;
    Permission heldPermission = permission;
    depth = 0;
    permission = null;
    try {
      unlock();
      if (sleeper != null) {
        sleeper.sleep(napNanos);
      }
    } finally {
      acquire();
      depth = heldDepth;
      permission = heldPermission;
    }
  }

  /** Takes the lock, or returns false if the caller already holds it. */
  @SuppressWarnings("deprecation") // threadId() is newer than Java 17.
  private boolean acquire() {
    Thread thread = Thread.currentThread();
    long id = thread.getClass() == Thread.class ? thread.getId() : 0;
    if (!lock.tryLock()) {
      if (id == 0 ? owner == thread : ownerId == id) {
        return false;
      }
      lock.lock();
    }
    if (id == 0) {
      owner = thread;
    } else {
      ownerId = id;
    }
    return true;
  }

  private void reenterToChange() {
    boolean permitted = false;
    depth++;
    try {
      permitted =
          permission != null
              && permission.depth == depth - 1
              && permission.prepareChange.getAsBoolean();
    } finally {
      depth -= permitted ? 0 : 1;
    }
    if (!permitted) {
      throw new IllegalStateException(
          "a comparator, equals method, merge function or drainTo target must not change the queue"
              + " that called it");
    }
  }

  private void release() {
    ownerId = 0;
    owner = null;
    lock.unlock();
  }

  private void releaseAndWake() {
    Runnable completion;
    Thread taker;
    Thread putter;
    try {
      completion = policy.serveFutures();
      taker = takers.mayNeedSignal() ? takers.signal(policy.takerToWake()) : null;
      putter = putters.mayNeedSignal() ? putters.signal(policy.putterToWake()) : null;
    } finally {
      release();
    }
    LockSupport.unpark(taker);
    LockSupport.unpark(putter);
    if (completion != null) {
      completion.run();
    }
  }
}
