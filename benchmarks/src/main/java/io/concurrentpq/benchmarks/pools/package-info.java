/** The pools, and the queues and the scheduler under the many threads of a server. */
@NullMarked
package io.concurrentpq.benchmarks.pools;

import org.jspecify.annotations.NullMarked;
