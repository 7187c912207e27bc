/** Queues of an application's own objects, which it reads and writes. */
@NullMarked
package io.concurrentpq.benchmarks.jobs;

import org.jspecify.annotations.NullMarked;
