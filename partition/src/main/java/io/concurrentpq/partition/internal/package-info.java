/**
 * The unlocked structures under the partition heap, the blocking queues and the shards of the
 * relaxed queues. Not API: anything here may change in any release.
 */
@NullMarked
package io.concurrentpq.partition.internal;

import org.jspecify.annotations.NullMarked;
