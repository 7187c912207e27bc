package io.concurrentpq;

/**
 * A {@link ConcurrentPQ} whose entries can be removed or given a new key while they are queued.
 * {@link #add} inserts an entry and returns a {@link Handle}, which identifies the entry to the
 * other methods.
 *
 * <pre>{@code
 * MutablePQ<String> queue = PartitionHeap.create();
 * Handle<String> report = queue.add(20, "report");
 * queue.insert(10, "alert");
 * queue.changeKey(report, 5); // "report" is now first
 * queue.remove(report);       // only "alert" is left
 * }</pre>
 *
 * <p>Any thread may use a handle. If several threads try to remove the same entry at once, through
 * {@link #remove} or {@code deleteMin}, exactly one of them gets it.
 *
 * @param <V> the type of the values
 */
public interface MutablePQ<V> extends ConcurrentPQ<V> {

  /**
   * Inserts an entry and returns a handle for it. If you do not need the handle, use {@link
   * #insert}.
   *
   * @param key the priority of the entry, where smaller keys are removed first
   * @param value the value of the entry
   * @return the handle of the new entry
   * @throws NullPointerException if {@code value} is null
   * @throws IllegalStateException if the queue has reached its maximum size
   */
  Handle<V> add(long key, V value);

  /**
   * Changes the key of an entry, if the entry is still queued.
   *
   * @param handle the handle of the entry
   * @param key the new key, which may be smaller or larger than the current one
   * @return {@code true} if the entry was still queued, or {@code false} if it had been removed, in
   *     which case nothing changes
   * @throws IllegalArgumentException if the handle belongs to another queue
   * @throws NullPointerException if {@code handle} is null
   */
  boolean changeKey(Handle<V> handle, long key);

  /**
   * Atomically lowers the key of a queued entry, if the given key is smaller than its current key.
   *
   * @param handle the handle of the entry
   * @param key the proposed key
   * @return {@code true} if the entry was still queued, whether or not its key changed
   * @throws IllegalArgumentException if the handle belongs to another queue
   * @throws NullPointerException if {@code handle} is null
   */
  boolean decreaseKey(Handle<V> handle, long key);

  /**
   * Removes an entry, if it is still queued.
   *
   * @param handle the handle of the entry
   * @return {@code true} if this call removed the entry, or {@code false} if it had already been
   *     removed
   * @throws IllegalArgumentException if the handle belongs to another queue
   * @throws NullPointerException if {@code handle} is null
   */
  boolean remove(Handle<V> handle);
}
