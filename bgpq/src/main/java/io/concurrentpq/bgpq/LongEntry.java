package io.concurrentpq.bgpq;

/**
 * A key and its {@code long} value, as returned by a {@link LongBatchedHeap}.
 *
 * @param key the priority of the entry, where smaller keys are removed first
 * @param value the value of the entry
 */
public record LongEntry(long key, long value) {}
