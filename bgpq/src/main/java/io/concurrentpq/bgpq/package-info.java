/**
 * Thread-safe heaps that are designed for inserting and removing entries in large batches.
 *
 * <p>{@link io.concurrentpq.bgpq.BatchedHeap} stores object values and supports handles. {@link
 * io.concurrentpq.bgpq.LongBatchedHeap} stores primitive {@code long} values. In both, each node of
 * the heap holds a sorted batch of entries, and the heap is reordered by merging batches.
 *
 * <p>The default settings suit most uses. The builders can change the size of a node, the {@link
 * io.concurrentpq.bgpq.Insertion} strategy and the merging {@link io.concurrentpq.bgpq.Kernel}.
 *
 * <p>Passing a {@code null} argument to a method in this package causes a {@link
 * java.lang.NullPointerException}.
 */
@NullMarked
package io.concurrentpq.bgpq;

import org.jspecify.annotations.NullMarked;
