package io.concurrentpq.partition.internal;

import static java.util.Objects.requireNonNull;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * Numbers the leaves of a partition, so that a place is a {@code long} and a node's hint an {@code
 * int}. A reference in each node would dirty a collector card at every move.
 */
final class Leaves {
  static final int INDEX_BITS = 14;

  /** No leaf is larger. */
  static final int LARGEST = 1 << INDEX_BITS;

  /** A hint has room for ids below this. Larger ones wrap, and {@link #find} tries each. */
  private static final int HINT_IDS = 1 << (Integer.SIZE - 1 - INDEX_BITS);

  /** At most half full, so that a free id is near. */
  private @Nullable Leaf[] byId = new Leaf[4];

  private int cursor;

  int count;

  /** The id of the leaf in which a search by identity last succeeded. */
  int lastFound;

  static long place(Leaf leaf, int index) {
    return ((long) leaf.id << Integer.SIZE) | index;
  }

  static int index(long place) {
    return (int) place;
  }

  static int hint(Leaf leaf, int index) {
    return ((leaf.id << INDEX_BITS) | index) & Integer.MAX_VALUE;
  }

  /** Tells the nodes from {@code start} on where they are. */
  static void hintAll(Leaf leaf, int start) {
    @Nullable Object[] items = leaf.items;
    for (int i = start; i < leaf.count; i++) {
      if (items[i] instanceof Node<?> node) {
        node.hint = hint(leaf, i);
      }
    }
  }

  Leaf at(long place) {
    return requireNonNull(byId[(int) (place >>> Integer.SIZE)]);
  }

  @Nullable Leaf withId(int id) {
    return byId[id];
  }

  /** Allocates what the next {@link #add} needs. */
  void reserve() {
    if (2 * count >= byId.length) {
      byId = Arrays.copyOf(byId, 2 * byId.length);
    }
  }

  void add(Leaf leaf) {
    while (byId[cursor] != null) {
      cursor = (cursor + 1) & (byId.length - 1);
    }
    byId[cursor] = leaf;
    leaf.id = cursor;
    count++;
  }

  void remove(Leaf leaf) {
    byId[leaf.id] = null;
    count--;
  }

  /** Returns the place of a queued node. */
  long find(Node<?> node) {
    int index = node.hint & (LARGEST - 1);
    for (int id = node.hint >> INDEX_BITS; id < byId.length; id += HINT_IDS) {
      Leaf leaf = byId[id];
      if (leaf != null && index < leaf.items.length && leaf.items[index] == node) {
        return place(leaf, index);
      }
    }
    return search(node);
  }

  /** Hints are wrong only where an exception came between a move and the hinting. */
  private long search(Node<?> node) {
    for (Leaf leaf : byId) {
      for (int i = 0; leaf != null && i < leaf.count; i++) {
        if (leaf.items[i] == node) {
          hintAll(leaf, 0);
          return place(leaf, i);
        }
      }
    }
    throw new AssertionError("a queued node is in no leaf");
  }
}
