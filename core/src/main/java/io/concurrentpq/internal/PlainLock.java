package io.concurrentpq.internal;

import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.Condition;
import java.util.concurrent.locks.Lock;

/**
 * A lock that supports only {@link #lock}, {@link #tryLock()} and {@link #unlock}. It is a {@link
 * Lock} because Error Prone checks {@code @GuardedBy} only for that type.
 */
public interface PlainLock extends Lock {

  @Override
  default void lockInterruptibly() {
    throw new UnsupportedOperationException();
  }

  @Override
  default boolean tryLock(long time, TimeUnit unit) {
    throw new UnsupportedOperationException();
  }

  @Override
  default Condition newCondition() {
    throw new UnsupportedOperationException();
  }
}
