/** What both queues share: the lock, its waiters and the calls on a whole queue. Not API. */
@NullMarked
package io.concurrentpq.blocking.internal.monitor;

import org.jspecify.annotations.NullMarked;
