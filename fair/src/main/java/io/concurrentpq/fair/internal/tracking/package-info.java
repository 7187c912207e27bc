/** Knows the state of every task, and has the executor's lock. Start at {@code Lifecycle}. */
@NullMarked
package io.concurrentpq.fair.internal.tracking;

import org.jspecify.annotations.NullMarked;
