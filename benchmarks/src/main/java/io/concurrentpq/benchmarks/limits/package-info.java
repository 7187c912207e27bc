/** The priority semaphore beside other concurrency limits. */
@NullMarked
package io.concurrentpq.benchmarks.limits;

import org.jspecify.annotations.NullMarked;
