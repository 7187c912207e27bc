package io.concurrentpq.internal;

import org.junit.jupiter.api.Test;

class WordLockTest extends LockContract {
  private final WordLock lock = new WordLock();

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
    boolean taken = lock.tryLock();
    if (taken) {
      lock.unlock();
    }
    return taken;
  }

  @Test
  void tryLockCannotKeepASleeperOut() throws Exception {
    assertSleeperIsServedDespite(lock::tryLock);
  }
}
