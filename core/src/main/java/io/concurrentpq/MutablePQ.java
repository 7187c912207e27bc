package io.concurrentpq;

/**
 * A queue whose entries can be re-prioritised and cancelled through handles.
 *
 * <p>When a call on a handle races a {@code deleteMin} or a {@code remove} of the same entry,
 * exactly one of them takes the entry. A handle of another queue causes an {@link
 * IllegalArgumentException}.
 *
 * @param <V> the type of the values
 */
public interface MutablePQ<V> extends ConcurrentPQ<V> {

  /** Adds an entry as {@link #insert} does, and returns its handle. */
  Handle<V> add(long key, V value);

  /** Gives the entry a new key. Returns false, changing nothing, once the entry has left. */
  boolean changeKey(Handle<V> handle, long key);

  /**
   * Atomically sets the entry's key to the smaller of its present key and this one. Returns whether
   * the entry is still queued, whether or not its key fell.
   */
  boolean decreaseKey(Handle<V> handle, long key);

  /** Removes the entry. Returns false if it had already left. */
  boolean remove(Handle<V> handle);
}
