/** The futures, the threads and the life cycle of {@code PriorityScheduler}. Not API. */
@NullMarked
package io.concurrentpq.blocking.internal.scheduler;

import org.jspecify.annotations.NullMarked;
