package io.concurrentpq;

import io.concurrentpq.internal.Checks;
import io.concurrentpq.internal.StackCheck;
import org.jspecify.annotations.Nullable;

/**
 * A thread-safe priority queue that stores values under {@code long} keys and removes the smallest
 * key first.
 *
 * <pre>{@code
 * ConcurrentPQ<String> queue = PartitionHeap.create();
 * queue.insert(20, "report");
 * queue.insert(10, "alert");
 * Entry<String> first = queue.deleteMin(); // key 10, value "alert"
 * }</pre>
 *
 * <p>Every {@code long} is a valid key, and {@link Keys} converts other kinds of priority to keys.
 * Duplicate keys and duplicate values are allowed. Entries with equal keys are removed in an
 * unspecified order, unless the implementation specifies one. Null values are not allowed. A method
 * that is given an invalid argument throws an exception before it changes the queue.
 *
 * <p>Some implementations give up exact key order for throughput. {@link #consistency()} tells how
 * strictly a queue keeps the order, and "the smallest key" below is subject to it. At every level
 * of consistency, a result of {@code null} means that the queue was empty at some instant during
 * the call. No method waits for an entry to arrive.
 *
 * <p>A queue grows as needed, up to the maximum size that its class documents. It releases memory
 * as it empties, and keeps no reference to a value that has been removed.
 *
 * <p>Memory consistency effects: what a thread does before it inserts an entry
 * <i>happens-before</i> what another thread does after it receives that entry from {@code
 * deleteMin} or {@code peek}.
 *
 * @param <V> the type of the values
 */
public interface ConcurrentPQ<V> {

  /**
   * Inserts an entry.
   *
   * @param key the priority of the entry, where smaller keys are removed first
   * @param value the value of the entry
   * @throws NullPointerException if {@code value} is null
   * @throws IllegalStateException if the queue has reached its maximum size
   */
  void insert(long key, V value);

  /**
   * Inserts a range of entries from two parallel arrays. The arrays are not modified.
   *
   * <p>Unless the implementation specifies otherwise, this method is not atomic. It behaves like
   * one call of {@link #insert} for each entry, in array order, so if the queue reaches its maximum
   * size, the entries that were already inserted remain.
   *
   * @param keys the keys of the entries
   * @param values the values of the entries, each at the same index as its key
   * @param offset the index of the first entry in both arrays
   * @param length the number of entries to insert
   * @throws IndexOutOfBoundsException if {@code offset} or {@code length} is negative, or the range
   *     extends past the end of either array
   * @throws NullPointerException if either array, or any value in the range, is null
   * @throws IllegalStateException if the queue reaches its maximum size
   */
  default void insertAll(long[] keys, V[] values, int offset, int length) {
    Checks.batch(keys, values, offset, length);
    for (int i = offset; i < offset + length; i++) {
      insert(keys[i], values[i]);
    }
  }

  /**
   * Removes and returns an entry with the smallest key.
   *
   * @return the removed entry, or {@code null} if the queue is empty
   */
  @Nullable Entry<V> deleteMin();

  /**
   * Removes up to {@code max} entries with the smallest keys, and stores them in two parallel
   * arrays.
   *
   * <p>Unless the implementation specifies otherwise, this method is not atomic. It behaves like
   * repeated calls of {@link #deleteMin()}.
   *
   * <p>If the JVM runs out of memory or stack after at least one entry has been removed, this
   * method returns the number removed so far instead of throwing the error, so that those entries
   * are not lost. Otherwise, a result less than {@code max} means that the queue became empty.
   *
   * @param keys the array that receives the keys
   * @param values the array that receives the values, whose runtime type must be able to hold every
   *     value in the queue
   * @param offset the index at which to store the first entry in both arrays
   * @param max the maximum number of entries to remove
   * @return the number of entries removed and stored
   * @throws IndexOutOfBoundsException if {@code offset} or {@code max} is negative, or {@code
   *     offset + max} exceeds the length of either array
   * @throws NullPointerException if either array is null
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

  /**
   * Returns an entry with the smallest key, without removing it.
   *
   * @return the entry, or {@code null} if the queue is empty
   */
  @Nullable Entry<V> peek();

  /**
   * Returns the number of entries in this queue. The result may be an estimate while other threads
   * are changing the queue, and is exact otherwise.
   *
   * @return the number of entries
   */
  int size();

  /**
   * Returns whether this queue is empty. If the result is {@code false} and no other thread removes
   * entries, the caller's next {@link #deleteMin()} returns an entry.
   *
   * @return {@code true} if the queue contains no entries
   */
  default boolean isEmpty() {
    return peek() == null;
  }

  /** {@return how strictly this queue keeps its entries in key order} */
  Consistency consistency();
}
