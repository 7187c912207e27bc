package io.concurrentpq.champ;

import io.concurrentpq.ConcurrentPQ;
import io.concurrentpq.Consistency;
import io.concurrentpq.Entry;
import io.concurrentpq.internal.Sized;
import io.concurrentpq.internal.TurnLock;
import org.jspecify.annotations.Nullable;

/**
 * What the heaps with a lock per slot share: the count, whose lock comes before any slot's, and the
 * calls that start at the root.
 *
 * @param <T> the type of the items in the slots
 * @param <V> the type of the values
 */
abstract class SlotHeap<T, V> implements ConcurrentPQ<V> {
  final Slots<T> slots;
  final TurnLock countLock = new TurnLock();
  int count;
  private final Sized counter = () -> count;

  SlotHeap(Slots<T> slots) {
    this.slots = slots;
  }

  abstract V valueOf(T item);

  /**
   * Under the locks of the count and the root, lowers the count and moves the last entry to the
   * root. Returns false, with the root unlocked, if the root was the last.
   */
  abstract boolean refillRoot();

  @Override
  public int size() {
    return countLock.sizeOf(counter);
  }

  @Override
  public Consistency consistency() {
    return Consistency.LINEARIZABLE;
  }

  /** A public method inherited from this hidden class would lose its generic return type. */
  final @Nullable Entry<V> first(boolean remove) {
    slots.waitPolicy.admit();
    // Keeps consumers that poll an empty heap off the lock that producers need.
    long stamp = countLock.stamp();
    if (count == 0 && countLock.validate(stamp)) {
      return null;
    }
    Entry<V> entry;
    boolean refilled = false;
    countLock.lock();
    try {
      if (count == 0) {
        return null;
      }
      // Hunt's paper unlocks the count before it locks the root, which hides the last entry.
      entry = lockRoot();
      if (remove) {
        refilled = refillRoot();
      } else {
        slots.unlock(1);
      }
    } finally {
      countLock.unlock();
    }
    if (refilled) {
      slots.siftDown(1);
    }
    return entry;
  }

  /** Locks the root and returns its entry. If there is no memory for that, nothing is locked. */
  private Entry<V> lockRoot() {
    slots.lockIfOccupied(1);
    try {
      return new Entry<>(slots.key(1), valueOf(slots.item(1)));
    } catch (OutOfMemoryError e) {
      slots.unlock(1);
      throw e;
    }
  }
}
