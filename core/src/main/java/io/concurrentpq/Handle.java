package io.concurrentpq;

/**
 * A reference to one entry of a {@link MutablePQ}, with which the entry can be removed or given a
 * new key. {@link MutablePQ#add} returns a handle, which is valid only for that queue.
 *
 * <p>Handles are thread-safe and may be shared between threads.
 *
 * @param <V> the type of the value
 */
public interface Handle<V> {

  /**
   * Returns the current key of the entry. After the entry has been removed from the queue, this
   * method returns the last key that it had.
   *
   * @return the key
   */
  long key();

  /**
   * Returns the value of the entry, even after the entry has been removed from the queue.
   *
   * @return the value
   */
  V value();
}
