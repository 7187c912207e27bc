package io.concurrentpq;

/**
 * A value with its key.
 *
 * @param <V> the type of the value
 * @param key the priority; the smallest leaves first
 * @param value the value
 */
public record Entry<V>(long key, V value) {}
