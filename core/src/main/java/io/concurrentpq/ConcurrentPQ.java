package io.concurrentpq;

import io.concurrentpq.internal.Checks;
import io.concurrentpq.internal.StackCheck;
import org.jspecify.annotations.Nullable;

/**
 * A thread-safe priority queue of values under {@code long} keys. The smallest key leaves first.
 *
 * <p>Every {@code long} is a valid key; {@link Keys} maps other priorities onto them. Equal keys
 * and equal values are all kept, and ties leave in any order unless a class says more. Values are
 * never null. A call with a bad argument throws before it changes anything.
 *
 * <p>No call waits for an entry to arrive. Under any {@linkplain #consistency() consistency}, null
 * means that the queue was empty at some instant during the call.
 *
 * <p>A queue grows as needed up to the limit that its class states, gives memory back as it drains,
 * and holds no value that has left.
 *
 * <p>Memory consistency: an insert <i>happens-before</i> the {@code deleteMin} or {@code peek} that
 * sees its entry.
 *
 * @param <V> the type of the values
 */
public interface ConcurrentPQ<V> {

  /**
   * Adds an entry.
   *
   * @throws NullPointerException if the value is null
   * @throws IllegalStateException if the queue has reached its limit
   */
  void insert(long key, V value);

  /**
   * Adds the entries at {@code offset} to {@code offset + length - 1} of the two arrays, as single
   * inserts in a row would, unless a class says more. The arrays are not changed.
   *
   * @throws IndexOutOfBoundsException if the range lies outside either array
   * @throws NullPointerException if a value in the range is null
   * @throws IllegalStateException if the queue reaches its limit
   */
  default void insertAll(long[] keys, V[] values, int offset, int length) {
    Checks.batch(keys, values, offset, length);
    for (int i = offset; i < offset + length; i++) {
      insert(keys[i], values[i]);
    }
  }

  /** Removes and returns an entry with the smallest key, or returns null if the queue is empty. */
  @Nullable Entry<V> deleteMin();

  /**
   * Removes up to {@code max} entries, as single deletes in a row would, unless a class says more,
   * and writes them to the two arrays from {@code offset} on.
   *
   * @return how many entries were written; fewer than {@code max} only if the queue ran empty, or
   *     the stack or the heap ran out after the first
   * @throws IndexOutOfBoundsException if the range lies outside either array
   */
  default int deleteMin(long[] keys, V[] values, int offset, int max) {
    StackCheck.ensureRoom();
    Checks.range(keys.length, values.length, offset, max);
    for (int count = 0; count < max; count++) {
      try {
        Entry<V> entry = deleteMin();
        if (entry == null) {
          return count;
        }
        keys[offset + count] = entry.key();
        values[offset + count] = entry.value();
      } catch (StackOverflowError | OutOfMemoryError e) {
        // Without the count, the entries already taken would be lost.
        if (count == 0) {
          throw e;
        }
        return count;
      }
    }
    return max;
  }

  /** Returns an entry with the smallest key and leaves it queued, or null if the queue is empty. */
  @Nullable Entry<V> peek();

  /** Returns the number of entries, which is exact when no other call is in progress. */
  int size();

  /** Returns whether the queue is empty. After {@code false}, a sole consumer finds an entry. */
  default boolean isEmpty() {
    return peek() == null;
  }

  /** Returns how strictly this queue keeps to key order. */
  Consistency consistency();
}
