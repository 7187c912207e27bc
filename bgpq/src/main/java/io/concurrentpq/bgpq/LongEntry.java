package io.concurrentpq.bgpq;

/**
 * A {@code long} value with its key.
 *
 * @param key the priority; the smallest leaves first
 * @param value the value
 */
public record LongEntry(long key, long value) {}
