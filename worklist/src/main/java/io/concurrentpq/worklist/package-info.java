/** Queues that trade exact order for throughput, and a loop that drains any queue in parallel. */
@NullMarked
package io.concurrentpq.worklist;

import org.jspecify.annotations.NullMarked;
