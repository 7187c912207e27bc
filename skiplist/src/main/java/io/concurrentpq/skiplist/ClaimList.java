package io.concurrentpq.skiplist;

import io.concurrentpq.Entry;
import io.concurrentpq.internal.Checks;
import io.concurrentpq.internal.StackCheck;
import io.concurrentpq.internal.ThreadCells;
import java.util.concurrent.atomic.AtomicInteger;
import org.jspecify.annotations.Nullable;

/**
 * The lock-free skip list under {@link LotanShavitQueue} and {@link SprayList}.
 *
 * <p>An entry arrives when its node is linked on the bottom level and leaves when its value is
 * claimed. The claimer then marks the node's own links, top first, which freezes them, and any
 * search unlinks the marked nodes that it passes. A frozen link still leads forward, so a walk from
 * the head meets every entry that stays during that walk.
 */
final class ClaimList<V> {
  private static final int LEVELS = 28;

  final ClaimNode<V> head = new ClaimNode<>(0, 0, null, LEVELS);
  final ThreadCells cells;
  private final EntryCount entryCount;

  /** No tower is higher, so searches start here. */
  private final AtomicInteger height = new AtomicInteger(1);

  ClaimList(int threads) {
    cells = new ThreadCells(threads);
    entryCount = new EntryCount(cells);
  }

  int size() {
    return entryCount.size();
  }

  void insert(long key, V value) {
    StackCheck.ensureRoom();
    Checks.value(key, value);
    int cell = cells.mine();
    entryCount.admit(cell);
    int levels = 1 + Integer.numberOfTrailingZeros(cells.random(cell) | 1 << (LEVELS - 1));
    if (levels > height.get()) {
      height.accumulateAndGet(levels, Math::max);
    }
    ClaimNode<V> node = new ClaimNode<>(key, cells.random(cell), value, levels);
    ClaimNode<V>[] path = ClaimNode.array(2 * levels);
    do {
      search(node, path);
      node.setLink(0, path[1]);
    } while (!path[0].casLink(0, path[1], node));
    entryCount.add(cell, 1);
    try {
      buildTower(node, path);
    } catch (OutOfMemoryError e) {
      // The entry is in, with a lower tower.
    }
  }

  /** Takes the first entry that nobody else claims first. */
  @Nullable Entry<V> takeFirst() {
    return first(true);
  }

  @Nullable Entry<V> peek() {
    return first(false);
  }

  /** Returns the next node on a level that has not been claimed, or null at the end. */
  @Nullable ClaimNode<V> nextPresent(ClaimNode<V> from, int level) {
    ClaimNode<V> node = ClaimNode.target(from.link(level));
    while (node != null && node.hasLeft()) {
      node = ClaimNode.target(node.link(level));
    }
    return node;
  }

  /** Claims and unlinks the node, or returns null if another thread has claimed it. */
  @Nullable Entry<V> take(ClaimNode<V> node) {
    Entry<V> entry = node.entry();
    if (entry == null || !node.claim()) {
      return null;
    }
    entryCount.add(cells.mine(), -1);
    try {
      unlink(node);
    } catch (OutOfMemoryError e) {
      // The entry must reach the caller. Its empty node stays, and walks pass over it.
    }
    return entry;
  }

  private @Nullable Entry<V> first(boolean remove) {
    do {
      for (ClaimNode<V> node = nextPresent(head, 0); node != null; node = nextPresent(node, 0)) {
        Entry<V> entry = remove ? take(node) : node.entry();
        if (entry != null) {
          return entry;
        }
      }
    } while (!confirmEmpty());
    return null;
  }

  /**
   * A walk that met no entry may have had one arrive behind it. Only a head without a successor is
   * proof, so this helps to unlink a first node that has left.
   */
  private boolean confirmEmpty() {
    ClaimNode<V> first = ClaimNode.target(head.link(0));
    if (first != null && first.hasLeft()) {
      unlink(first);
    }
    return first == null;
  }

  private void unlink(ClaimNode<V> node) {
    for (int level = node.height() - 1; level >= 0; level--) {
      mark(node, level);
    }
    search(node, null);
  }

  private void mark(ClaimNode<V> node, int level) {
    Object link;
    do {
      link = node.link(level);
    } while (!(link instanceof ClaimNode.Mark)
        && !node.casLink(level, link, new ClaimNode.Mark(ClaimNode.target(link))));
  }

  private void buildTower(ClaimNode<V> node, ClaimNode<V>[] path) {
    for (int level = 1; level < node.height(); ) {
      Object link = node.link(level);
      ClaimNode<V> next = path[2 * level + 1];
      if (link instanceof ClaimNode.Mark || !node.casLink(level, link, next)) {
        break;
      } else if (path[2 * level].casLink(level, next, node)) {
        level++;
      } else {
        search(node, path);
      }
    }
    if (node.hasLeft()) {
      // Its claimer's search may have passed before we linked the last level.
      search(node, null);
    }
  }

  /**
   * Walks to the node's position, and records each of its levels' predecessor and successor in
   * turn.
   */
  private void search(ClaimNode<V> node, @Nullable ClaimNode<V> @Nullable [] path) {
    // The JIT would read these again after each volatile read of a link.
    long key = node.key;
    int tie = node.tie;
    ClaimNode<V> at = head;
    for (int level = height.get() - 1; level >= 0; ) {
      Object link = at.link(level);
      ClaimNode<V> next = ClaimNode.target(link);
      Object beyond = next == null ? null : next.link(level);
      if (link instanceof ClaimNode.Mark) {
        // Our foothold is being removed.
        at = head;
        level = height.get() - 1;
      } else if (beyond instanceof ClaimNode.Mark mark) {
        at.casLink(level, next, mark.next);
      } else if (next != null && (next.key < key || (next.key == key && next.tie < tie))) {
        at = next;
      } else {
        if (path != null && level < node.height()) {
          path[2 * level] = at;
          path[2 * level + 1] = next;
        }
        level--;
      }
    }
  }
}
