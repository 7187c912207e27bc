package io.concurrentpq.bgpq.internal;

import io.concurrentpq.bgpq.internal.kernel.Run;
import org.jspecify.annotations.Nullable;

/**
 * Work in the tree that a call starts under the root lock and finishes after releasing it, with the
 * scratch space for that work. It belongs to one thread at a time.
 */
final class TreeWork {
  final long[] scratch;

  /** The target of an insert, or the locked node of a sift-down; null when there is no work. */
  @Nullable Node node;

  /** The batch of an insert; null for a sift-down. */
  long @Nullable [] batch;

  TreeWork(int nodeCapacity) {
    scratch = Run.allocate(2 * nodeCapacity);
  }
}
