package io.concurrentpq.partition.internal;

import org.jspecify.annotations.Nullable;

/**
 * Stands in a {@link Partition} for a value whose entry must be found again. Handles and tickets
 * extend it. The lock of the partition guards it.
 *
 * @param <V> the type of the value
 */
public class Node<V> {
  static final int GONE = -1;

  /** Volatile for readers without the lock. Only the partition writes it. */
  volatile long key;

  /**
   * Where the entry was last put, or {@link #GONE}. Only a hint: see {@link PositionHints#find}.
   */
  int hint = GONE;

  protected @Nullable V value;

  public Node() {}

  /** For a node whose key is wanted before it is queued. */
  public Node(long key) {
    this.key = key;
  }

  /** Returns the entry's key, or its last one. Needs no lock. */
  public final long key() {
    return key;
  }

  public final boolean isQueued() {
    return hint != GONE;
  }

  /** Returns what {@link Tail} adds up. It may change only as the node is added or replaced. */
  protected long weight() {
    return 0;
  }

  /** Called as the entry leaves. It must not throw. */
  protected void leave() {}
}
