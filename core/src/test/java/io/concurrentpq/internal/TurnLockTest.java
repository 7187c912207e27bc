package io.concurrentpq.internal;

import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import org.junit.jupiter.api.Test;

class TurnLockTest extends LockContract {
  private final TurnLock lock = new TurnLock();

  @Override
  void lock() {
    lock.lock();
  }

  @Override
  void unlock() {
    lock.unlock();
  }

  @Override
  boolean isFree() {
    return lock.validate(lock.stamp());
  }

  @Test
  void aStampIsVoidOnceTheLockHasBeenHeld() {
    long before = lock.stamp();
    lock.lock();
    assertFalse(lock.validate(lock.stamp()));
    lock.unlock();
    assertFalse(lock.validate(before));
    assertTrue(lock.validate(lock.stamp()));
  }
}
