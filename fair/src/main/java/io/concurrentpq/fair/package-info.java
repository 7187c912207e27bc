/**
 * An executor for tasks that belong to keys, such as tenants, accounts or hosts.
 *
 * <p>{@link io.concurrentpq.fair.FairExecutor} keeps each key's tasks in order, and shares its
 * capacity fairly between the keys. It can also limit the concurrency and the rate, bound the
 * queue, expire tasks that wait too long, and grant permits for work that the caller does itself.
 *
 * <p>No argument may be null. The smallest priority starts first.
 */
@NullMarked
package io.concurrentpq.fair;

import org.jspecify.annotations.NullMarked;
