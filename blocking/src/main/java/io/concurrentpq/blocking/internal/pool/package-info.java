/** What the executor and the scheduler share: their queues' surface and their views. Not API. */
@NullMarked
package io.concurrentpq.blocking.internal.pool;

import org.jspecify.annotations.NullMarked;
