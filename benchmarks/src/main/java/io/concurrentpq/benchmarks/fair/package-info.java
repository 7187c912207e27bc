/** The fair executor beside its peers. */
@NullMarked
package io.concurrentpq.benchmarks.fair;

import org.jspecify.annotations.NullMarked;
