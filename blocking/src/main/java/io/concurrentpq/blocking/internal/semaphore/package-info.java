/**
 * The parts of a priority semaphore. {@code Ledger} decides who gets a permit, and knows nothing of
 * threads. {@code Limiter} puts a lock around it, and tells the waiters what it has decided.
 */
@NullMarked
package io.concurrentpq.blocking.internal.semaphore;

import org.jspecify.annotations.NullMarked;
