/**
 * An executor for tasks that belong to keys, such as tenants, accounts or hosts.
 *
 * <p>{@link io.concurrentpq.fair.FairExecutor} keeps each key's tasks in order, and shares its
 * capacity fairly between the keys. It can also limit the concurrency and the rate, bound the
 * queue, expire tasks that wait too long, and grant permits for work that the caller does itself.
 *
 * <p>A priority is a {@code long}, and a smaller priority is more urgent. Passing a {@code null}
 * argument to a method in this package causes a {@link java.lang.NullPointerException}. For tasks
 * that have priorities but no keys, see {@link io.concurrentpq.blocking.PriorityExecutor}.
 */
@NullMarked
package io.concurrentpq.fair;

import org.jspecify.annotations.NullMarked;
