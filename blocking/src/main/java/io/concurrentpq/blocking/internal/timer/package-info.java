/** The insides of {@code DelayPQ}, which the scheduler also runs on. Not API. */
@NullMarked
package io.concurrentpq.blocking.internal.timer;

import org.jspecify.annotations.NullMarked;
