package io.concurrentpq.bgpq.internal;

import static java.util.Objects.requireNonNull;

import io.concurrentpq.internal.WordLock;
import org.jspecify.annotations.Nullable;

/**
 * A node of the tree below the root. Its lock guards its run. A node that is unlocked and {@link
 * #AVAILABLE} holds a full, sorted run, and no entry further down precedes any of them.
 */
final class Node extends WordLock {

  /** Holds nothing. This is 0 so that a node seen through a data race reads as empty. */
  static final int EMPTY = 0;

  static final int AVAILABLE = 1;

  /** Holds nothing yet: an insert is on its way. */
  static final int TARGET = 2;

  /** Was a target, but a delete has asked for the insert's batch. */
  static final int MARKED = 3;

  /** Holds a run that a bottom-up insert has yet to compare with the parent's (INSHOLD). */
  static final int CLIMBING = 4;

  /** The root is at 1, and the children of p are at 2p and 2p + 1. */
  final int position;

  /** Volatile because the two sides of a hand-off watch it without the lock. */
  volatile int state;

  private long @Nullable [] run;

  Node(int position) {
    this.position = position;
  }

  long[] run() {
    return requireNonNull(run);
  }

  /** Stores the run, and then publishes it with the state. */
  void fill(long[] entries, int newState) {
    run = entries;
    state = newState;
  }

  long[] take() {
    long[] entries = run();
    run = null;
    state = EMPTY;
    return entries;
  }

  /** Returns the present run, having replaced it with the given one. */
  long[] exchange(long[] entries) {
    long[] old = run();
    run = entries;
    return old;
  }
}
