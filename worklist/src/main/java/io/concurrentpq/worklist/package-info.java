/**
 * Parallel loops and queues for algorithms whose tasks create further tasks, such as graph
 * searches.
 *
 * <h2>Parallel loops</h2>
 *
 * <p>A loop runs a task for each entry on several threads, and returns when no work is left.
 *
 * <ul>
 *   <li>{@link io.concurrentpq.worklist.StealingLoop} keeps the entries itself and balances them by
 *       work stealing. It is the usual choice.
 *   <li>{@link io.concurrentpq.worklist.LongStealingLoop} does the same for {@code long} values,
 *       without boxing.
 *   <li>{@link io.concurrentpq.worklist.ParallelLoop} drains any {@link
 *       io.concurrentpq.ConcurrentPQ}. Use it if the queue outlives the loop, if other threads add
 *       to it, or if keys change.
 * </ul>
 *
 * <h2>Relaxed priority queues</h2>
 *
 * <p>{@link io.concurrentpq.worklist.MultiQueue} and {@link io.concurrentpq.worklist.SnugQueue}
 * spread their entries over several sub-queues to reduce lock contention. They remove an entry with
 * a small key, but not always the smallest. The number of smaller entries that a removal skips is
 * called its <i>rank error</i>.
 *
 * <h2>Queues without keys</h2>
 *
 * <p>{@link io.concurrentpq.worklist.BrokerQueue} is a bounded first-in-first-out queue. {@link
 * io.concurrentpq.worklist.LaneQueue} combines several of them into a queue with a few fixed
 * priority levels.
 *
 * <p>Unless otherwise noted, passing a {@code null} argument to a method in this package causes a
 * {@link java.lang.NullPointerException}.
 */
@NullMarked
package io.concurrentpq.worklist;

import org.jspecify.annotations.NullMarked;
