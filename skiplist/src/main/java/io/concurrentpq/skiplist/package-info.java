/**
 * Lock-free priority queues that are based on skip lists. A thread that is suspended in the middle
 * of an operation does not stop other threads from making progress.
 *
 * <p>The queues differ in how strictly they keep key order:
 *
 * <ul>
 *   <li>{@link io.concurrentpq.skiplist.LindenJonssonQueue} keeps exact order, and removes equal
 *       keys in the order of their insertion.
 *   <li>{@link io.concurrentpq.skiplist.LotanShavitQueue} keeps exact order except when operations
 *       overlap.
 *   <li>{@link io.concurrentpq.skiplist.SprayList} removes a random entry near the front, to reduce
 *       contention.
 * </ul>
 *
 * <p>None of them supports handles. If you do not need a lock-free queue, start with {@code
 * PartitionHeap} from the {@code io.concurrentpq.partition} module.
 *
 * <p>Passing a {@code null} argument to a method in this package causes a {@link
 * java.lang.NullPointerException}.
 */
@NullMarked
package io.concurrentpq.skiplist;

import org.jspecify.annotations.NullMarked;
