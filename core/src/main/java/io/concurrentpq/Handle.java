package io.concurrentpq;

/**
 * Names one entry of the {@link MutablePQ} that made it. Any threads may share a handle.
 *
 * @param <V> the type of the value
 */
public interface Handle<V> {

  /** Returns the entry's key, or its last key once it has left the queue. */
  long key();

  /** Returns the entry's value, even once it has left the queue. */
  V value();
}
