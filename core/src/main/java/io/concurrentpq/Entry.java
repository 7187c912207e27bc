package io.concurrentpq;

/**
 * A key and its value, as returned by a {@link ConcurrentPQ}. An entry is an immutable snapshot: it
 * does not reflect later changes to the queue.
 *
 * @param <V> the type of the value
 * @param key the priority of the entry, where smaller keys are removed first
 * @param value the value of the entry
 */
public record Entry<V>(long key, V value) {}
