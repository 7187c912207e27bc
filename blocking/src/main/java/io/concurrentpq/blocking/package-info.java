/** A replacement for {@code PriorityBlockingQueue}, and a priority executor. */
@NullMarked
package io.concurrentpq.blocking;

import org.jspecify.annotations.NullMarked;
