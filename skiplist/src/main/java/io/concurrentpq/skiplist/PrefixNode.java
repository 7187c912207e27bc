package io.concurrentpq.skiplist;

import io.concurrentpq.Entry;
import io.concurrentpq.internal.Fields;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import org.jspecify.annotations.Nullable;

/** A node of a {@link LindenJonssonQueue}. Only its bottom link is ever marked. */
final class PrefixNode<V> {
  private static final VarHandle BOTTOM =
      Fields.handle(MethodHandles.lookup(), "bottom", Object.class);
  private static final VarHandle VALUE =
      Fields.handle(MethodHandles.lookup(), "value", Object.class);
  private static final VarHandle BUILDING =
      Fields.handle(MethodHandles.lookup(), "building", boolean.class);

  /** A bottom link that leads to a deleted node. Java has no tag bits. */
  static final class Mark {
    /** The bottom link of a node that has been cut off. */
    static final Mark SEVERED = new Mark(null);

    final @Nullable PrefixNode<?> next;

    Mark(@Nullable PrefixNode<?> next) {
      this.next = next;
    }
  }

  final long key;

  /**
   * The marked link to this node. Allocated with it, it shares its cache lines; a mark made by the
   * deleter would lie where that thread goes on allocating, and bounce between the cores.
   */
  final Mark mark = new Mark(this);

  /** Cleared soon after the entry has left. */
  private volatile @Nullable V value;

  /** The next node, a {@link Mark}, or null at the end. */
  private volatile @Nullable Object bottom;

  /** The highest index node of the tower, if the node has one. */
  final @Nullable IndexNode<V> top;

  volatile boolean building;

  PrefixNode(long key, @Nullable V value, int height) {
    this.key = key;
    IndexNode<V> index = null;
    for (int level = 1; level < height; level++) {
      index = new IndexNode<>(this, index);
    }
    this.top = index;
    // Plain: the CAS that links the node publishes it.
    VALUE.set(this, value);
    BUILDING.set(this, height > 1);
  }

  @SuppressWarnings("unchecked")
  static <V> PrefixNode<V> cast(PrefixNode<?> node) {
    return (PrefixNode<V>) node;
  }

  /** Returns where a bottom link leads, marked or not. */
  @SuppressWarnings("unchecked")
  static <V> @Nullable PrefixNode<V> target(@Nullable Object link) {
    return (PrefixNode<V>) (link instanceof Mark mark ? mark.next : link);
  }

  @Nullable Object bottom() {
    return bottom;
  }

  /** For a node that is not yet linked. */
  void initBottom(@Nullable Object link) {
    BOTTOM.set(this, link);
  }

  boolean casBottom(@Nullable Object expected, Object link) {
    return BOTTOM.compareAndSet(this, expected, link);
  }

  /** Returns whether the node and its successor are both deleted. */
  boolean isInsidePrefix() {
    return bottom instanceof Mark;
  }

  boolean isSevered() {
    return bottom == Mark.SEVERED;
  }

  void sever() {
    BOTTOM.setRelease(this, Mark.SEVERED);
    for (IndexNode<V> index = top; index != null; index = index.below) {
      index.setNext(null);
    }
  }

  /** Returns whether the insert may yet link the node on another level. */
  boolean isBuilding() {
    return building;
  }

  void finishBuilding() {
    BUILDING.setRelease(this, false);
  }

  /**
   * Returns the entry, or null if it has left. A delete calls this first, as allocating can fail.
   */
  @Nullable Entry<V> entry() {
    V present = value;
    return present == null ? null : new Entry<>(key, present);
  }

  /**
   * Once the node is deleted, drops its value and lets searches step over its tower. Otherwise no
   * node with a smaller key could build one until the next delete.
   */
  void retire() {
    VALUE.setRelease(this, null);
    for (IndexNode<V> index = top; index != null; index = index.below) {
      index.giveWay();
    }
  }
}
