/** Timeouts that are cancelled, timers that fire, and the delay queues. */
@NullMarked
package io.concurrentpq.benchmarks.timers;

import org.jspecify.annotations.NullMarked;
