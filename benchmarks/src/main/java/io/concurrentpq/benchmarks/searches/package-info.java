/** The solvers beside their one-thread baselines, and a simulation of many workers. */
@NullMarked
package io.concurrentpq.benchmarks.searches;

import org.jspecify.annotations.NullMarked;
