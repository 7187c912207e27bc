/** A priority queue of keys, each with a priority queue of items. No locks, threads or futures. */
@NullMarked
package io.concurrentpq.fair.internal;

import org.jspecify.annotations.NullMarked;
