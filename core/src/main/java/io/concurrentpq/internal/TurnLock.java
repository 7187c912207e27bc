package io.concurrentpq.internal;

import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import org.jspecify.annotations.Nullable;

/** The lock for a structure that all threads use. Busy threads take turns on it. Not reentrant. */
public final class TurnLock implements PlainLock {
  /*
   * Anyone may take a free lock with one CAS, unless it is claimed. A thread that fails watches the
   * state for some microseconds, and sees one of three things:
   *
   * 1. The lock stays free for a moment, and it takes it. When callers work between their calls, that
   *    is the whole story.
   * 2. The state does not move: the holder has lost its core, or is in a long call. The thread gives
   *    its own core away a few times. Were it to join the line, a server's hundreds of threads would
   *    pile up there, and leave one wake-up after another.
   * 3. The state races on. A queue call holds the lock for less time than a cache line needs to move
   *    between cores, so passing it on at every call is the slowest way to share it. The thread joins a
   *    FIFO line, and the busy one has a turn. The first in line naps for that turn and then claims the
   *    lock, which bounds every wait by the line's length. A thread that meets a claim sleeps for a turn
   *    too, or one that works between its calls would get one call per turn of one that does not.
   *
   * The next in line is woken by unlock(), as it would otherwise take the core of the holder. Unlocking
   * is a release store with no fence, so it can miss a thread that is just going to sleep. Every park is
   * therefore timed.
   */

  private static final long TURN_NANOS = 500_000;

  /** How long a thread in the line sleeps if its wake-up fails for lack of memory. */
  private static final long IN_LINE_NANOS = 100_000_000;

  /** Each nap is twice the one before, and together they last about a turn. */
  private static final int NAPS = 4;

  /** A holder that was preempted is mostly next on its core, or nearly so. */
  private static final int YIELDS = 4;

  /** A lock that stays free for this many spin hints, some 300 ns, is not the bottleneck. */
  private static final int QUIET_HINTS = 16;

  /** So many acquisitions without such a gap show that it is. */
  private static final int BUSY_ACQUISITIONS = 32;

  /** About 10 microseconds, which outlasts most long calls. On one CPU, only a glance. */
  private static final int BRIEF_LOOKS = Backoff.SPINNING_ATTEMPTS > 0 ? 40 : 1;

  private static final int PATIENT_LOOKS = 4 * BRIEF_LOOKS;

  private static final VarHandle STATE = Fields.handle(MethodHandles.lookup(), "state", long.class);
  private static final VarHandle LAST = Fields.handle(MethodHandles.lookup(), "last", Waiter.class);

  /** Counts locks and unlocks, so it is odd while the lock is held. */
  private volatile long state;

  private volatile boolean claimed;

  /** The end of the line. Its thread may be long gone. */
  @SuppressWarnings("UnusedVariable") // Read through LAST.
  private volatile @Nullable Waiter last;

  /** The first in line, while it sleeps until the next unlock. */
  private volatile @Nullable Thread sleeper;

  /** The thread that stood behind the holder. The lock guards this. */
  private @Nullable Thread successor;

  /** Each side writes its field and then reads the other's, so one of them sees the other. */
  private static final class Waiter {
    volatile boolean served;
    volatile @Nullable Thread behind;
  }

  static {
    // Links the VarHandle calls and loads what waiting needs, either of which could fail on a full
    // heap.
    TurnLock lock = new TurnLock();
    lock.lockInLine();
    lock.unlock();
    Backoff.link();
  }

  /**
   * Returns a size that the contents had during the call, and locks only if it meets a holder. It
   * takes no lambda, which would first be linked under contention, perhaps on a full heap.
   */
  public int sizeOf(Sized contents) {
    long stamp = stamp();
    int size = contents.size();
    if (validate(stamp)) {
      return size;
    }
    StackCheck.ensureRoom();
    lock();
    try {
      return contents.size();
    } finally {
      unlock();
    }
  }

  @Override
  public void lock() {
    if (!tryLock()) {
      lockContended();
    }
  }

  /** Fails if the lock is held, or claimed by a waiter. */
  @Override
  public boolean tryLock() {
    return !claimed && tryLock(state);
  }

  @Override
  public void unlock() {
    Thread next = successor;
    if (next != null) {
      successor = null;
    }
    // Release: the next holder, and a reader that validates a stamp, must see what we wrote.
    STATE.setRelease(this, state + 1);
    Thread toWake = next != null ? next : sleeper;
    if (toWake != null) {
      sleeper = null;
      Backoff.wake(toWake);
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
    long seen = state;
    if (claimed) {
      Backoff.park(TURN_NANOS);
      lockInLine();
    } else if (!lockIfLittleUsed(BRIEF_LOOKS) && !(state == seen && lockAfterStall(seen))) {
      lockInLine();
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

  private boolean lockAfterStall(long stalled) {
    for (int yields = 0; yields < YIELDS && state == stalled; yields++) {
      Backoff.giveWay();
    }
    for (int halvings = NAPS; halvings > 0 && state == stalled; halvings--) {
      Backoff.park(TURN_NANOS >> halvings);
    }
    return state != stalled && (tryLock() || lockIfLittleUsed(BRIEF_LOOKS));
  }

  private void lockInLine() {
    Waiter waiter;
    try {
      waiter = new Waiter();
    } catch (OutOfMemoryError e) {
      // Callers rely on getting the lock, so without memory for a waiter we stay out of the line.
      for (int attempt = 0; !tryLock(state); ) {
        attempt = Backoff.pause(attempt);
      }
      return;
    }
    Waiter ahead = (Waiter) LAST.getAndSet(this, waiter);
    try {
      if (ahead != null) {
        ahead.behind = Thread.currentThread();
        while (!ahead.served) {
          Backoff.park(IN_LINE_NANOS);
        }
      }
      lockAsFirstInLine();
    } finally {
      waiter.served = true;
    }
    successor = waiter.behind;
  }

  private void lockAsFirstInLine() {
    long seen = state;
    // A long call, such as a batch, often ends sooner than a sleep would.
    if (lockIfLittleUsed(PATIENT_LOOKS)) {
      return;
    }
    // A claim would not hurry a stalled holder, and would shut everyone out until we had a core.
    if (state == seen) {
      awaitUnlock(seen);
      if (lockIfLittleUsed(BRIEF_LOOKS)) {
        return;
      }
    }
    // Waking a few times in the turn, in case the busy thread has gone.
    for (int halvings = NAPS; halvings > 0; halvings--) {
      Backoff.park(TURN_NANOS >> halvings);
      if (lockIfLittleUsed(BRIEF_LOOKS)) {
        return;
      }
    }
    claim();
  }

  private void claim() {
    claimed = true;
    try {
      for (long seen = state; !tryLock(seen); seen = state) {
        awaitUnlock(seen);
      }
    } finally {
      claimed = false;
    }
  }

  private void awaitUnlock(long seen) {
    for (int attempt = 0; (seen & 1) != 0 && state == seen; ) {
      if (attempt >= Backoff.SPINNING_ATTEMPTS && sleeper == null) {
        sleeper = Thread.currentThread();
      } else {
        attempt = Backoff.pause(attempt);
      }
    }
    sleeper = null;
  }
}
