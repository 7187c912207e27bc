/** The tasks, views and policies of the executor, and what the scheduler shares. Not API. */
@NullMarked
package io.concurrentpq.blocking.internal.pool;

import org.jspecify.annotations.NullMarked;
