package io.concurrentpq.partition.internal;

import io.concurrentpq.partition.internal.directory.LeafTable;
import org.jspecify.annotations.Nullable;

/** A node's note of where it is: its leaf's id and its index there, in one {@code int}. */
final class PositionHints {
  private static final int INDEX_BITS = 14;

  /** No ranked leaf or front is larger. */
  private static final int LARGEST_LEAF = 1 << INDEX_BITS;

  /** A hint has room for ids below this. Larger ones wrap, and {@link #find} tries each. */
  private static final int IDS = 1 << (Integer.SIZE - 1 - INDEX_BITS);

  private PositionHints() {}

  /** Loads this class. Hints are made halfway through a change, where loading must not fail. */
  static void load() {}

  static int of(Leaf leaf, int index) {
    return ((leaf.id << INDEX_BITS) | index) & Integer.MAX_VALUE;
  }

  /** Tells the nodes from {@code start} on where they are. */
  static void renew(Leaf leaf, int start) {
    @Nullable Object[] items = leaf.items;
    for (int i = start; i < leaf.count; i++) {
      if (items[i] instanceof Node<?> node) {
        node.hint = of(leaf, i);
      }
    }
  }

  /** Returns the position of a queued node. */
  static long find(LeafTable<Leaf> table, Node<?> node) {
    int index = node.hint & (LARGEST_LEAF - 1);
    for (int id = node.hint >> INDEX_BITS; id < table.idLimit(); id += IDS) {
      Leaf leaf = table.withId(id);
      if (leaf != null && index < leaf.items.length && leaf.items[index] == node) {
        return LeafTable.position(leaf, index);
      }
    }
    return search(table, node);
  }

  /** Hints are wrong only where an exception came between a move and the hinting. */
  private static long search(LeafTable<Leaf> table, Node<?> node) {
    for (int id = 0; id < table.idLimit(); id++) {
      Leaf leaf = table.withId(id);
      for (int i = 0; leaf != null && i < leaf.count; i++) {
        if (leaf.items[i] == node) {
          renew(leaf, 0);
          return LeafTable.position(leaf, i);
        }
      }
    }
    throw new AssertionError("a queued node is in no leaf");
  }
}
