/** The queues that a solver can run on. */
@NullMarked
package io.concurrentpq.examples.queues;

import org.jspecify.annotations.NullMarked;
