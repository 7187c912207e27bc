/**
 * Interfaces for thread-safe priority queues with {@code long} keys.
 *
 * <p>A {@link io.concurrentpq.ConcurrentPQ} stores values under keys and removes the smallest key
 * first. A {@link io.concurrentpq.MutablePQ} can also change the key of a queued entry, or remove
 * it, through a {@link io.concurrentpq.Handle}. {@link io.concurrentpq.Keys} converts other kinds
 * of priority, such as a {@code double}, to keys.
 *
 * <p>The implementations are in other modules:
 *
 * <ul>
 *   <li>{@code io.concurrentpq.partition} has {@code PartitionHeap}, the recommended
 *       general-purpose queue.
 *   <li>{@code io.concurrentpq.bgpq} has heaps that are designed for inserting and removing large
 *       batches.
 *   <li>{@code io.concurrentpq.champ} has binary heaps with fine-grained locks.
 *   <li>{@code io.concurrentpq.skiplist} has lock-free queues.
 *   <li>{@code io.concurrentpq.worklist} has queues that give up exact order for throughput, and
 *       parallel loops.
 * </ul>
 *
 * <p>None of these queues waits for an entry to arrive. For a {@link
 * java.util.concurrent.BlockingQueue} or a thread pool with priorities, see the {@code
 * io.concurrentpq.blocking} module.
 *
 * <p>Unless otherwise noted, passing a {@code null} argument to a method in this package causes a
 * {@link java.lang.NullPointerException}.
 */
@NullMarked
package io.concurrentpq;

import org.jspecify.annotations.NullMarked;
