package io.concurrentpq.skiplist;

import io.concurrentpq.internal.Fields;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import org.jspecify.annotations.Nullable;

/**
 * A {@link PrefixNode}'s link on one upper level. It has its own copy of the key, so a step of a
 * search waits for one load and does not touch the node.
 */
final class IndexNode<V> {
  private static final VarHandle KEY = Fields.handle(MethodHandles.lookup(), "key", long.class);
  private static final VarHandle NEXT =
      Fields.handle(MethodHandles.lookup(), "next", IndexNode.class);

  final PrefixNode<V> node;

  /** Null on the lowest of the upper levels. */
  final @Nullable IndexNode<V> below;

  /** The node's key, until {@link #giveWay}. */
  private volatile long key;

  private volatile @Nullable IndexNode<V> next;

  IndexNode(PrefixNode<V> node, @Nullable IndexNode<V> below) {
    this.node = node;
    this.below = below;
    // Plain: the CAS that links the node publishes it.
    KEY.set(this, node.key);
  }

  @SuppressWarnings("unchecked")
  static <V> IndexNode<V>[] array(int length) {
    return (IndexNode<V>[]) new IndexNode<?>[length];
  }

  long key() {
    return key;
  }

  void giveWay() {
    KEY.setRelease(this, Long.MIN_VALUE);
  }

  @Nullable IndexNode<V> next() {
    return next;
  }

  /** For an index node that is not yet linked, or has been cut off. */
  void setNext(@Nullable IndexNode<V> successor) {
    // Release: whoever takes a null for the end of a level must then find the node severed.
    NEXT.setRelease(this, successor);
  }

  boolean casNext(@Nullable IndexNode<V> expected, @Nullable IndexNode<V> successor) {
    return NEXT.compareAndSet(this, expected, successor);
  }
}
