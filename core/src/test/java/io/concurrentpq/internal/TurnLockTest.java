package io.concurrentpq.internal;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.concurrentpq.contract.Threads;
import java.util.concurrent.atomic.AtomicInteger;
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
    lock();
    assertFalse(lock.validate(lock.stamp()));
    unlock();
    assertFalse(lock.validate(before));
    assertTrue(lock.validate(lock.stamp()));
  }

  @Test
  void anUndisturbedSizeTakesNoLock() {
    long before = lock.stamp();
    assertEquals(7, lock.sizeOf(() -> 7));
    assertTrue(lock.validate(before));
  }

  @Test
  void aSizeIsNotReadHalfWayThroughAChange() throws Exception {
    AtomicInteger size = new AtomicInteger(-1);
    lock();
    var reader = Threads.start(() -> lock.sizeOf(size::get)).parked();
    size.set(7);
    unlock();
    assertEquals(7, reader.get());
    assertTrue(isFree());
  }

  @Test
  void aSizeThatAChangeOvertakesIsReadAgainUnderTheLock() {
    Sized overtaken =
        () -> {
          if (!isFree()) {
            return 7;
          }
          lock();
          unlock();
          return -1;
        };
    assertEquals(7, lock.sizeOf(overtaken));
    assertTrue(isFree());
  }
}
