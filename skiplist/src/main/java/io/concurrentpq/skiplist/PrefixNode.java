package io.concurrentpq.skiplist;

import io.concurrentpq.Entry;
import io.concurrentpq.internal.Fields;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import org.jspecify.annotations.Nullable;

/**
 * A node of a {@link LindenJonssonQueue}. Only its bottom link is ever marked, so a search of the
 * upper levels, counted from 1, needs no type tests.
 */
final class PrefixNode<V> {
  private static final VarHandle BOTTOM =
      Fields.handle(MethodHandles.lookup(), "bottom", Object.class);
  private static final VarHandle VALUE =
      Fields.handle(MethodHandles.lookup(), "value", Object.class);
  private static final VarHandle BUILDING =
      Fields.handle(MethodHandles.lookup(), "building", boolean.class);
  private static final VarHandle UPPER = MethodHandles.arrayElementVarHandle(PrefixNode[].class);
  private static final PrefixNode<?>[] NO_LINKS = {};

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

  /** Cleared soon after the entry has left. */
  private volatile @Nullable V value;

  /** The next node, a {@link Mark}, or null at the end. */
  private volatile @Nullable Object bottom;

  private final @Nullable PrefixNode<V>[] upper;
  private volatile boolean building;

  @SuppressWarnings("unchecked")
  PrefixNode(long key, @Nullable V value, int height) {
    this.key = key;
    this.upper = height == 1 ? (PrefixNode<V>[]) NO_LINKS : array(height - 1);
    // Plain: the CAS that links the node publishes it.
    VALUE.set(this, value);
    BUILDING.set(this, height > 1);
  }

  @SuppressWarnings("unchecked")
  static <V> PrefixNode<V>[] array(int length) {
    return (PrefixNode<V>[]) new PrefixNode<?>[length];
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

  int height() {
    return upper.length + 1;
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

  @SuppressWarnings("unchecked")
  @Nullable PrefixNode<V> next(int level) {
    return (PrefixNode<V>) UPPER.getAcquire(upper, level - 1);
  }

  /** For a level on which the node is not yet linked. */
  void initNext(int level, @Nullable PrefixNode<V> next) {
    upper[level - 1] = next;
  }

  boolean casNext(int level, @Nullable PrefixNode<V> expected, @Nullable PrefixNode<V> next) {
    return UPPER.compareAndSet(upper, level - 1, expected, next);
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
    for (int i = 0; i < upper.length; i++) {
      // Release: whoever takes this null for the end of a level must then find the node severed.
      UPPER.setRelease(upper, i, null);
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

  boolean hasLeft() {
    return value == null;
  }

  void clearValue() {
    VALUE.setRelease(this, null);
  }
}
