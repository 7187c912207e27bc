/** Every queue and peer as keys with values, under the workloads of the literature. */
@NullMarked
package io.concurrentpq.benchmarks.queues;

import org.jspecify.annotations.NullMarked;
