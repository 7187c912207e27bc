/** The batched heap paper's experiment: threads fill a queue in batches, and then drain it. */
@NullMarked
package io.concurrentpq.benchmarks.batches;

import org.jspecify.annotations.NullMarked;
