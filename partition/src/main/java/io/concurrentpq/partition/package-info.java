/**
 * A general-purpose, thread-safe priority queue with {@code long} keys.
 *
 * <p>{@link io.concurrentpq.partition.PartitionHeap} keeps exact key order, removes equal keys in
 * first-in-first-out order, supports changing and removing queued entries, and can be read from
 * both ends. Start with it unless you need a specific property of another queue.
 */
@NullMarked
package io.concurrentpq.partition;

import org.jspecify.annotations.NullMarked;
