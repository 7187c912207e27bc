/** Runs tasks and callbacks, outside the lock. Start at {@code Dispatcher}. */
@NullMarked
package io.concurrentpq.fair.internal.dispatch;

import org.jspecify.annotations.NullMarked;
