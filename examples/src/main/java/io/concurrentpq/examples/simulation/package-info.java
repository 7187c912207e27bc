/** The event-dependency workload of the SNUG paper. */
@NullMarked
package io.concurrentpq.examples.simulation;

import org.jspecify.annotations.NullMarked;
