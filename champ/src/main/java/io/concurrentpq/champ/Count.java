package io.concurrentpq.champ;

import io.concurrentpq.Entry;
import io.concurrentpq.internal.TurnLock;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * The number of entries in a heap, and the lock that guards it. That lock comes before any slot's.
 */
final class Count {
  final TurnLock lock = new TurnLock();
  int value;

  int read() {
    long free = lock.lock();
    try {
      return value;
    } finally {
      try {
        lock.unlock();
      } catch (StackOverflowError e) {
        lock.state = free;
      }
    }
  }

  /** Keeps consumers that poll an empty heap off the lock that producers need. */
  boolean isPlainlyZero() {
    long stamp = lock.stamp();
    return value == 0 && lock.validate(stamp);
  }

  /** Returns the entry at the root of the counted slots, or null if there is none. */
  <T, V> @Nullable Entry<V> peek(Slots<T> slots, Function<T, V> valueOf) {
    slots.traffic.admit();
    if (isPlainlyZero()) {
      return null;
    }
    long free = lock.lock();
    try {
      if (value == 0) {
        return null;
      }
      Entry<V> entry = slots.lockRoot(valueOf);
      slots.unlock(1);
      return entry;
    } catch (StackOverflowError e) {
      slots.traffic.cause = e;
      throw e;
    } finally {
      try {
        lock.unlock();
      } catch (StackOverflowError e) {
        lock.state = free;
      }
    }
  }
}
