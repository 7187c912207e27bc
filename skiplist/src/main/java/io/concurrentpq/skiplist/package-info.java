/**
 * Lock-free priority queues on skip lists: one exact, one quiescently consistent and one relaxed.
 */
@NullMarked
package io.concurrentpq.skiplist;

import org.jspecify.annotations.NullMarked;
