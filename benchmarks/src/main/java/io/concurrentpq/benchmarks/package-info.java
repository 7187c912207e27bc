/** JMH benchmarks of the queues beside their peers. */
@NullMarked
package io.concurrentpq.benchmarks;

import org.jspecify.annotations.NullMarked;
