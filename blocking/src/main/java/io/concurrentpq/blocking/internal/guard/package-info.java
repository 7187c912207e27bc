/** What both queues share: the lock, its waiters and the calls on a whole queue. Not API. */
@NullMarked
package io.concurrentpq.blocking.internal.guard;

import org.jspecify.annotations.NullMarked;
