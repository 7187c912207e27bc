/** The implementation of {@code DelayPQ}, which the scheduler also uses. Not API. */
@NullMarked
package io.concurrentpq.blocking.internal.timer;

import org.jspecify.annotations.NullMarked;
