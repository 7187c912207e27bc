/** Benchmarks of the fair executor, and of the scheduler in manual time. */
@NullMarked
package io.concurrentpq.benchmarks.fair;

import org.jspecify.annotations.NullMarked;
