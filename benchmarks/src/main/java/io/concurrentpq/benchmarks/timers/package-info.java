/** Timeouts that are cancelled, and timers that fire. */
@NullMarked
package io.concurrentpq.benchmarks.timers;

import org.jspecify.annotations.NullMarked;
