/**
 * Blocking queues, thread pools and a semaphore that serve the most urgent work first.
 *
 * <ul>
 *   <li>{@link io.concurrentpq.blocking.BlockingPQ} replaces {@link
 *       java.util.concurrent.PriorityBlockingQueue}, and adds bounds, cancellation and eviction.
 *   <li>{@link io.concurrentpq.blocking.DelayPQ} replaces {@link java.util.concurrent.DelayQueue}.
 *   <li>{@link io.concurrentpq.blocking.PriorityExecutor} is a {@link
 *       java.util.concurrent.ThreadPoolExecutor} that starts queued tasks in order of priority.
 *   <li>{@link io.concurrentpq.blocking.PriorityScheduler} is a {@link
 *       java.util.concurrent.ScheduledThreadPoolExecutor} whose tasks have priorities and are cheap
 *       to cancel or reschedule.
 *   <li>{@link io.concurrentpq.blocking.PrioritySemaphore} limits concurrent use of a resource
 *       where there is no thread pool to queue in, such as on virtual threads or in asynchronous
 *       code.
 * </ul>
 *
 * <p>Throughout this package, a priority is a {@code long}, and a smaller priority is more urgent.
 * Negative priorities are allowed. A priority decides which waiting work starts next, and never
 * interrupts work that has started.
 *
 * <p>The queues, pools and semaphore are thread-safe, but their builders are not. Unless otherwise
 * noted, passing a {@code null} argument to a constructor or method in this package causes a {@link
 * java.lang.NullPointerException}.
 */
@NullMarked
package io.concurrentpq.blocking;

import org.jspecify.annotations.NullMarked;
