/** A scheduler in manual time, for testing timed code without sleeping. */
@NullMarked
package io.concurrentpq.testing;

import org.jspecify.annotations.NullMarked;
