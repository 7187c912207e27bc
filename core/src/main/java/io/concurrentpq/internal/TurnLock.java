package io.concurrentpq.internal;

import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.util.concurrent.locks.LockSupport;
import java.util.concurrent.locks.ReentrantLock;
import org.jspecify.annotations.Nullable;

/** The lock for a place where all threads meet. Busy threads take turns on it. Not reentrant. */
public final class TurnLock {
  /*
   * A queue call holds its lock for less time than a cache line needs to move between cores, so
   * passing the lock on at every call is the slowest way to share it. Here one thread makes calls
   * back to back for a turn while the others sleep:
   *
   * 1. Anyone may take a free lock with one CAS, unless it is claimed.
   * 2. A thread that fails watches the state for some microseconds, and takes the lock if it is free
   *    and little used. Under light load that is the whole story.
   * 3. Otherwise it joins a FIFO line. The first in line watches on while the holder is in one long
   *    call, such as a batch, which ends sooner than a sleep would. Failing that it naps for one
   *    turn and claims the lock, which shuts step 1 and so bounds every wait by the line's length.
   * 4. A thread that meets a claim sleeps for a turn before it competes again. Without that, a thread
   *    that works between its calls would get one call per turn of a thread that does not.
   *
   * Unlocking is a release store with no fence, so it can miss a claimant that is just going to sleep.
   * The claimant's park is therefore timed.
   */

  private static final long TURN_NANOS = 500_000;

  /** Each nap is twice the one before, and together they last about a turn. */
  private static final int NAPS = 4;

  /** Spin hints in which one acquisition by others still counts as light use. */
  private static final int HINTS_PER_ACQUISITION = 8;

  /**
   * A look takes about a microsecond. These outlast a run of a batched heap's calls between two
   * merges, so two threads can work on a large one without sleeping.
   */
  private static final int BRIEF_LOOKS = Backoff.SPINNING_ATTEMPTS > 0 ? 16 : 0;

  private static final int PATIENT_LOOKS = 3 * BRIEF_LOOKS;

  private static final VarHandle STATE = Fields.handle(MethodHandles.lookup(), "state", long.class);

  /** Counts locks and unlocks, so it is odd while the lock is held. */
  private volatile long state;

  private volatile boolean claimed;
  private volatile @Nullable Thread sleepingClaimant;
  private final ReentrantLock line = new ReentrantLock(true);

  public void lock() {
    if (claimed || !tryLock(state)) {
      lockContended();
    }
  }

  public void unlock() {
    // Release: the next holder, and a reader that validates a stamp, must see what we wrote.
    STATE.setRelease(this, (long) STATE.get(this) + 1);
    Thread claimant = sleepingClaimant;
    if (claimant != null) {
      LockSupport.unpark(claimant);
    }
  }

  /** Starts a read without the lock, which counts only if {@link #validate} then accepts it. */
  public long stamp() {
    return state;
  }

  /** Returns whether the lock has been free ever since the stamp was taken. */
  public boolean validate(long stamp) {
    VarHandle.acquireFence();
    return (stamp & 1) == 0 && state == stamp;
  }

  private boolean tryLock(long seen) {
    return (seen & 1) == 0 && STATE.compareAndSet(this, seen, seen + 1);
  }

  private void lockContended() {
    if (claimed) {
      Backoff.park(TURN_NANOS);
    } else if (lockIfLittleUsed(BRIEF_LOOKS)) {
      return;
    }
    try {
      line.lock();
    } catch (OutOfMemoryError e) {
      // Callers rely on getting the lock, so with no room for a place in line we do without one.
      for (int attempt = 0; !tryLock(state); ) {
        attempt = Backoff.pause(attempt);
      }
      return;
    }
    try {
      if (!lockIfLittleUsed(PATIENT_LOOKS) && !lockBetweenNaps()) {
        claim();
      }
    } finally {
      line.unlock();
    }
  }

  private boolean lockIfLittleUsed(int looks) {
    long before = state;
    // Each look costs the holder a cache miss, so the looks are few and far apart.
    for (int look = 0; look < looks && !claimed; look++) {
      int hints = look == 0 ? 16 : 48;
      Backoff.spin(hints);
      long now = state;
      long acquisitions = (now - before) / 2;
      boolean littleUsed = acquisitions * HINTS_PER_ACQUISITION <= hints;
      if (littleUsed && tryLock(now)) {
        return true;
      }
      if (!littleUsed && look >= BRIEF_LOOKS) {
        break;
      }
      before = now;
    }
    return false;
  }

  /** Sleeps for a turn, waking a few times in case the busy thread has gone. */
  private boolean lockBetweenNaps() {
    for (int halvings = NAPS; halvings > 0; halvings--) {
      Backoff.park(TURN_NANOS >> halvings);
      if (lockIfLittleUsed(BRIEF_LOOKS)) {
        return true;
      }
    }
    return false;
  }

  private void claim() {
    claimed = true;
    int attempt = 0;
    while (!tryLock(state)) {
      if (attempt >= Backoff.SPINNING_ATTEMPTS && sleepingClaimant == null) {
        sleepingClaimant = Thread.currentThread();
      } else {
        attempt = Backoff.pause(attempt);
      }
    }
    sleepingClaimant = null;
    claimed = false;
  }
}
