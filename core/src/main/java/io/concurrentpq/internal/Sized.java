package io.concurrentpq.internal;

/** Contents that a {@link TurnLock} guards. */
public interface Sized {

  /** Returns the number of entries. Without the lock it may be wrong, but does not throw. */
  int size();
}
