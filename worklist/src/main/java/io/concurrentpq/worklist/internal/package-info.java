/**
 * The insides of the loops. Start at {@code StealingWorker}; then {@code Backlog} and {@code
 * QuickHeap}.
 */
@NullMarked
package io.concurrentpq.worklist.internal;

import org.jspecify.annotations.NullMarked;
