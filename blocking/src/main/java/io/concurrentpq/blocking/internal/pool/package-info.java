/** The queue methods and priority views that the executor and the scheduler share. Not API. */
@NullMarked
package io.concurrentpq.blocking.internal.pool;

import org.jspecify.annotations.NullMarked;
