/** Takes the figures of the report, and keeps them fork by fork. */
@NullMarked
package io.concurrentpq.benchmarks.report.measure;

import org.jspecify.annotations.NullMarked;
