/** The implementation of {@code PriorityExecutor}. Not API. */
@NullMarked
package io.concurrentpq.blocking.internal.executor;

import org.jspecify.annotations.NullMarked;
