package io.concurrentpq.skiplist;

import io.concurrentpq.Entry;
import io.concurrentpq.internal.Fields;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import org.jspecify.annotations.Nullable;

/**
 * A node of a {@link ClaimList}. Java has no tag bits, so a link holds the next node, null at the
 * end of its level, or a {@link Mark} that wraps either.
 */
final class ClaimNode<V> {
  private static final VarHandle BOTTOM =
      Fields.handle(MethodHandles.lookup(), "bottom", Object.class);
  private static final VarHandle VALUE =
      Fields.handle(MethodHandles.lookup(), "value", Object.class);
  private static final VarHandle UPPER = MethodHandles.arrayElementVarHandle(Object[].class);
  private static final Object[] NO_LINKS = {};

  /** A frozen link of a node that is being removed. */
  static final class Mark {
    final @Nullable ClaimNode<?> next;

    Mark(@Nullable ClaimNode<?> next) {
      this.next = next;
    }
  }

  final long key;

  /** Orders equal keys, so that a search can find one particular node. */
  final int tie;

  /** Null once the entry has left. */
  private volatile @Nullable V value;

  private volatile @Nullable Object bottom;
  private final @Nullable Object[] upper;

  ClaimNode(long key, int tie, @Nullable V value, int height) {
    this.key = key;
    this.tie = tie;
    this.upper = height == 1 ? NO_LINKS : new Object[height - 1];
    // Plain: the CAS that links the node publishes it.
    VALUE.set(this, value);
  }

  @SuppressWarnings("unchecked")
  static <V> ClaimNode<V>[] array(int length) {
    return (ClaimNode<V>[]) new ClaimNode<?>[length];
  }

  /** Returns where a link leads, marked or not. */
  @SuppressWarnings("unchecked")
  static <V> @Nullable ClaimNode<V> target(@Nullable Object link) {
    return (ClaimNode<V>) (link instanceof Mark mark ? mark.next : link);
  }

  int height() {
    return upper.length + 1;
  }

  @Nullable Object link(int level) {
    return level == 0 ? bottom : UPPER.getVolatile(upper, level - 1);
  }

  /** For a link that nobody else can be changing. */
  void setLink(int level, @Nullable Object link) {
    if (level == 0) {
      BOTTOM.setRelease(this, link);
    } else {
      UPPER.setRelease(upper, level - 1, link);
    }
  }

  boolean casLink(int level, @Nullable Object expected, @Nullable Object link) {
    return level == 0
        ? BOTTOM.compareAndSet(this, expected, link)
        : UPPER.compareAndSet(upper, level - 1, expected, link);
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

  /** Returns whether this call was the one that took the value. */
  boolean claim() {
    return VALUE.getAndSet(this, null) != null;
  }
}
