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
   * 2. A thread that fails watches the state for some microseconds, and takes the lock once it has
   *    stayed free for a moment. When callers work between their calls, that is the whole story.
   * 3. Otherwise it joins a FIFO line. The first in line watches on while the holder is in one long
   *    call, such as a batch, which ends sooner than a sleep would. Failing that it naps for one
   *    turn and claims the lock, which shuts step 1 and so bounds every wait by the line's length.
   * 4. A thread that meets a claim sleeps for a turn before it competes again. Without that, a thread
   *    that works between its calls would get one call per turn of a thread that does not.
   *
   * Unlocking is a release store with no fence, so it can miss a claimant that is just going to sleep.
   * The claimant's park is therefore timed.
   *
   * Even unlock() can overflow the stack, so a caller that must survive that releases like this:
   *
   *   long free = lock.lock();
   *   try { ... } finally {
   *     try { lock.unlock(); } catch (StackOverflowError e) { lock.state = free; }
   *   }
   */

  private static final long TURN_NANOS = 500_000;

  /** Each nap is twice the one before, and together they last about a turn. */
  private static final int NAPS = 4;

  /** A lock that stays free for this many spin hints, some 300 ns, is not the bottleneck. */
  private static final int QUIET_HINTS = 16;

  /** So many acquisitions without such a gap show that it is. */
  private static final int BUSY_ACQUISITIONS = 32;

  /** About 10 microseconds, which outlasts most long calls. None on one CPU. */
  private static final int BRIEF_LOOKS = Backoff.SPINNING_ATTEMPTS > 0 ? 40 : 0;

  private static final int PATIENT_LOOKS = 4 * BRIEF_LOOKS;

  private static final VarHandle STATE = Fields.handle(MethodHandles.lookup(), "state", long.class);

  /**
   * Counts locks and unlocks, so it is odd while the lock is held. Public for a holder whose stack
   * has no room to call {@link #unlock}.
   */
  public volatile long state;

  private volatile boolean claimed;
  private volatile @Nullable Thread sleepingClaimant;
  private final ReentrantLock line = new ReentrantLock(true);

  static {
    // Links the VarHandle calls and loads what waiting needs, either of which could fail later.
    TurnLock lock = new TurnLock();
    lock.lock();
    lock.unlock();
    Headroom.deep();
    if (lock.line.tryLock()) {
      lock.line.unlock();
    }
    Backoff.link();
  }

  /** Returns the value of {@link #state} that releases the lock. If it throws, it holds nothing. */
  public long lock() {
    long free = tryLock();
    return free != 0 ? free : lockContended();
  }

  /** As {@link #lock}, but returns 0 in place of waiting. */
  public long tryLock() {
    long seen = state;
    return !claimed && tryLock(seen) ? seen + 2 : 0;
  }

  /** If this throws, the lock is still held. */
  public void unlock() {
    // Release: the next holder, and a reader that validates a stamp, must see what we wrote.
    STATE.setRelease(this, state + 1);
    Thread claimant = sleepingClaimant;
    if (claimant != null) {
      try {
        LockSupport.unpark(claimant);
      } catch (StackOverflowError | OutOfMemoryError e) {
        // Its park is timed.
      }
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

  private long lockContended() {
    if (claimed) {
      Backoff.park(TURN_NANOS);
      lockInLine();
    } else if (!lockIfLittleUsed(BRIEF_LOOKS)) {
      lockInLine();
    }
    return state + 1;
  }

  private void lockInLine() {
    try {
      Headroom.deep();
      line.lock();
    } catch (StackOverflowError | OutOfMemoryError e) {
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
    long start = state;
    long before = start;
    for (int look = 0; look < looks && !claimed && before - start < 2 * BUSY_ACQUISITIONS; look++) {
      // Each look costs the holder a cache miss, so the looks are far apart.
      Backoff.spin((before & 1) == 0 ? QUIET_HINTS : QUIET_HINTS / 2);
      long now = state;
      if (now == before && tryLock(now)) {
        return true;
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
