package io.concurrentpq.partition.internal;

import static java.util.Objects.requireNonNull;

import io.concurrentpq.internal.Checks;
import io.concurrentpq.internal.Sized;
import io.concurrentpq.partition.internal.directory.LeafIndex;
import io.concurrentpq.partition.internal.directory.LeafTable;
import io.concurrentpq.partition.internal.directory.PositionSet;
import io.concurrentpq.partition.internal.order.Bits;
import org.jspecify.annotations.Nullable;

/**
 * A double-ended priority queue that sorts only what is about to leave. Not thread-safe.
 *
 * <p>A <i>position</i> names an entry until the next call that is not a plain read. A method that
 * throws, be it from a comparator or for lack of memory, has changed no entry and no order.
 *
 * @param <V> the type of the values
 */
public abstract class Partition<V> implements Sized {
  /*
   *   [ front ]  <=  [ leaf ] <= [ leaf ] <= ... <= [ leaf ]
   *    in order       each unsorted, under an index of lower bounds
   *
   * An insert appends to its leaf, a full leaf splits round a sampled median, and an empty front takes
   * the lowest leaf. So an entry moves a few times in all, where a heap moves it once a level, and no
   * step handles more than a leaf. For the far end, the highest leaf splits until it is short.
   *
   * Values lie in the leaves themselves. A side table of slot numbers would spare collector barriers,
   * but costs a cache miss per entry, cannot be copied out in blocks, and cannot shrink in small steps.
   *
   * Failures: every rearrangement leaves the same queue, so a call may fail between any two. Each
   * allocates and compares first, and nothing can fail after that: callers have checked the stack.
   *
   * A change of several entries is made whole by the aside: entries are set there, out of the order,
   * until the change has succeeded. If it fails they are still counted, and the next call ranks them.
   */

  public static final long NOWHERE = -1;

  /** A partition that has shrunk to this size is rebuilt in one step, which frees all it spared. */
  private static final int REBUILT_UP_TO = 2048;

  final LeafStore store;

  /** Holds the entries that leave first. A subclass keeps their order beside it. */
  Leaf front;

  /** Entries on their way to a leaf, if the subclass buffers them. */
  @Nullable Leaf arrivals;

  /** Null when it would be empty. */
  @Nullable Leaf aside;

  int size;

  /** How many items are nodes. While none is, no step needs to look at an item. */
  int nodes;

  static {
    PositionHints.load();
  }

  Partition(LeafStore store) {
    this.store = store;
    front = store.newLeaf(0);
    store.table.add(front);
  }

  @Override
  public final int size() {
    return size;
  }

  /** Adds an entry, as the last of its ties. A partition that compares ignores the key. */
  public final void add(long key, V value, @Nullable Node<V> node) {
    if (aside != null) {
      restoreAside();
    }
    addBesideAside(key, value, node);
  }

  /** As {@link #add}, but what was set aside stays there. */
  public final void addBesideAside(long key, V value, @Nullable Node<V> node) {
    Checks.room(size, 1);
    if (node == null && !(value instanceof Node<?>)) {
      rank(keyForNew(key), value, value);
    } else {
      Node<V> item = node == null ? new Node<>() : node;
      store.hinting = true;
      item.hint = rank(keyForNew(key), value, item);
      item.value = value;
      item.key = key;
      nodes++;
    }
    size++;
  }

  /** Gives a queued node a new key and value, as the last of its ties. */
  public final void replace(Node<V> node, long key, V value) {
    restoreAside();
    replaceBesideAside(node, key, value);
  }

  /** As {@link #replace}, but what was set aside stays there. */
  public abstract void replaceBesideAside(Node<V> node, long key, V value);

  /**
   * Gives a queued node a value of the same rank, and keeps its turn among its ties. What was set
   * aside stays there.
   */
  public void replaceWithTie(Node<V> node, V value) {
    node.value = value;
  }

  /** Returns the position of the entry that would leave first, or {@link #NOWHERE}. */
  public abstract long first();

  /** As {@link #first}, for code that this partition has called: it moves and compares nothing. */
  public abstract long firstUndisturbed();

  /** Returns the position of the entry that would leave last, or {@link #NOWHERE}. */
  public final long last() {
    restoreAside();
    return lastBesideAside();
  }

  /** As {@link #last}, among the entries that are not set aside. */
  public abstract long lastBesideAside();

  /** Returns whether an entry with the first key and value ranks strictly before the second. */
  public abstract boolean precedes(long key, V value, long otherKey, V other);

  public final long positionOf(Node<V> node) {
    return PositionHints.find(store.table, node);
  }

  public final long keyAt(long position) {
    return store.table.at(position).key(LeafTable.index(position));
  }

  public final V valueAt(long position) {
    return valueOf(store.table.at(position).items[LeafTable.index(position)]);
  }

  @SuppressWarnings("unchecked")
  public final @Nullable Node<V> nodeAt(long position) {
    Object item = store.table.at(position).items[LeafTable.index(position)];
    return (nodes != 0 && item instanceof Node<?> node) ? (Node<V>) node : null;
  }

  public final void removeAt(long position) {
    detach(store.table.at(position), LeafTable.index(position), true);
  }

  /** Removes and returns the first value, or returns null. */
  public @Nullable V poll() {
    long position = first();
    if (position == NOWHERE) {
      return null;
    }
    V value = valueAt(position);
    removeAt(position);
    return value;
  }

  /** Takes an entry out of the order. A keyed partition keeps FIFO ties only for the last one. */
  public final void setAside(long position) {
    Leaf from = store.table.at(position);
    int index = LeafTable.index(position);
    Leaf to = aside;
    if (to == null) {
      to = store.unranked(1);
      aside = to;
    } else if (to.isFull()) {
      to.resize(2 * to.count, store.withKeys);
    }
    long key = from.key(index);
    Object item = from.items[index];
    int hint = PositionHints.of(to, to.count);
    detach(from, index, false);
    if (to.keys.length != 0) {
      to.keys[to.count] = key;
    }
    to.items[to.count++] = item;
    if (nodes != 0 && item instanceof Node<?> node) {
      node.hint = hint;
    }
  }

  /** Moves a node to another partition, under a new key and value. It does not leave. */
  public final void moveTo(Partition<V> other, Node<V> node, long key, V value) {
    restoreAside();
    setAside(positionOf(node));
    Leaf leaf = requireNonNull(aside);
    other.add(key, value, node);
    leaf.items[0] = null;
    leaf.dead++;
    size--;
    nodes--;
  }

  /** Removes what was set aside, and writes the values to the array in that order. */
  public final void dropAside(@Nullable Object[] values) {
    Leaf leaf = aside;
    int dropped = 0;
    for (int i = 0; leaf != null && i < leaf.count; i++) {
      if (leaf.items[i] != null) {
        V value = valueOf(leaf.items[i]);
        vacate(leaf, i, true);
        values[dropped++] = value;
      }
    }
    restoreAside();
  }

  /** Puts what was set aside back in order. */
  public final void restoreAside() {
    Leaf leaf = aside;
    if (leaf == null) {
      return;
    }
    while (leaf.count > 0) {
      int index = leaf.count - 1;
      Object item = leaf.items[index];
      if (item == null) {
        leaf.dead--;
      } else {
        int hint = rank(leaf.key(index), valueOf(item), item);
        if (nodes != 0 && item instanceof Node<?> node) {
          node.hint = hint;
        }
      }
      leaf.items[index] = null;
      leaf.count = index;
    }
    store.table.remove(leaf);
    aside = null;
  }

  public final void clear() {
    if (size == 0) {
      return;
    }
    Leaf[] pages = nodes == 0 ? new Leaf[0] : pages();
    restart(store.newLeaf(0));
    for (Leaf page : pages) {
      for (int i = 0; i < page.count; i++) {
        if (page.items[i] instanceof Node<?> node) {
          node.leave();
          node.hint = Node.GONE;
        }
      }
    }
    size = 0;
    nodes = 0;
  }

  /** Returns how many entries all steps so far have handled, for tests that bound a call's work. */
  public final long work() {
    return store.work;
  }

  /** Returns what a leaf keeps beside a new entry that was given this key. */
  abstract long keyForNew(long key);

  /** Puts an item in its order, without counting it, and returns its hint. */
  abstract int rank(long key, V value, Object item);

  /** Takes an entry out of its leaf, through {@link #vacate}. */
  abstract void detach(Leaf leaf, int index, boolean leaving);

  /** Removes the entries that a sweep has marked in these pages, all or none. */
  abstract void removeMarked(Leaf[] pages, PositionSet marks);

  /** Appends the front's entries to a leaf: the first one first, and equal keys in order. */
  abstract void copyFront(Leaf to);

  /** Starts afresh with the entries of one leaf, through {@link #forgetLeaves}. */
  abstract void restart(Leaf all);

  @SuppressWarnings("unchecked")
  final V valueOf(@Nullable Object item) {
    return (V) requireNonNull(nodes != 0 && item instanceof Node<?> node ? node.value : item);
  }

  /** Empties an entry's position. If it is not leaving, it is still counted. */
  final void vacate(Leaf leaf, int index, boolean leaving) {
    if (leaving) {
      if (nodes != 0 && leaf.items[index] instanceof Node<?> node) {
        node.leave();
        node.hint = Node.GONE;
        nodes--;
      }
      size--;
    }
    leaf.items[index] = null;
    leaf.dead++;
    leaf.lastAmong = Leaf.UNKNOWN;
  }

  /** Removes the entries at the marked positions of these pages. */
  final void vacateAll(Leaf[] pages, PositionSet marks) {
    for (Leaf leaf : pages) {
      long[] bitmap = marks.of(leaf);
      for (int word = 0; word < bitmap.length; word++) {
        for (long bits = bitmap[word]; bits != 0; bits &= bits - 1) {
          vacate(leaf, word * Long.SIZE + Long.numberOfTrailingZeros(bits), true);
        }
      }
    }
  }

  /** Gives back room after a removal, which must be reported whether or not this succeeds. */
  final void tidy(Leaf leaf) {
    if (leaf.ranked && 2 * leaf.dead > leaf.count) {
      store.compact(leaf, size);
    }
    if (size < store.peak >> 3 && size <= REBUILT_UP_TO && aside == null) {
      Leaf all = store.newLeaf(size == 0 ? 0 : Bits.powerOfTwoFrom(size));
      copyTo(all);
      store.work += size;
      restart(all);
    }
  }

  /** Drops every leaf for a new front. */
  final void forgetLeaves(Leaf newFront, LeafTable<Leaf> newTable, LeafIndex<Leaf> newIndex) {
    store.reset(newTable, newIndex);
    newTable.add(newFront);
    front = newFront;
    arrivals = null;
    aside = null;
  }

  /** Returns the front, the ranked leaves from the lowest, and then any buffers. */
  final Leaf[] pages() {
    LeafIndex<Leaf> index = store.index;
    Leaf[] pages = new Leaf[1 + index.count + (arrivals == null ? 0 : 1) + (aside == null ? 0 : 1)];
    int next = 0;
    pages[next++] = front;
    for (int rank = index.count - 1; rank >= 0; rank--) {
      pages[next++] = index.leaves[rank];
    }
    if (arrivals != null) {
      pages[next++] = arrivals;
    }
    if (aside != null) {
      pages[next] = aside;
    }
    return pages;
  }

  /** Appends every entry to a leaf, so that equal keys stand in the order in which they leave. */
  final void copyTo(Leaf all) {
    copyFront(all);
    for (Leaf page : pages()) {
      if (page == aside) {
        for (int i = page.count - 1; i >= 0; i--) {
          if (page.items[i] != null) {
            all.append(page.key(i), page.items[i]);
          }
        }
      } else if (page != front) {
        all.appendAll(page);
      }
    }
  }
}
