/** The insides of {@code BlockingPQ}, with its options. Not API. */
@NullMarked
package io.concurrentpq.blocking.internal.queue;

import org.jspecify.annotations.NullMarked;
