/** Decides which task is next. It has no locks, threads or futures. Start at {@code FairQueue}. */
@NullMarked
package io.concurrentpq.fair.internal.policy;

import org.jspecify.annotations.NullMarked;
