/** {@code cpq report}: runs the benchmarks, and writes tables and charts. */
@NullMarked
package io.concurrentpq.benchmarks.report;

import org.jspecify.annotations.NullMarked;
