package io.concurrentpq.partition.internal;

import io.concurrentpq.partition.internal.directory.LeafTable;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** Reads all the entries of a partition, and moves none. */
public final class Scans {

  private Scans() {}

  /**
   * Receives entries.
   *
   * @param <V> the type of the values
   */
  public interface Visitor<V> {
    void visit(long key, V value, @Nullable Node<?> node);
  }

  /**
   * Returns the position of a value that is the wanted one or, unless it must be the {@code same},
   * that the wanted one equals. It looks at the first entry first, and at the lower leaves before
   * the higher, and asks {@code equals} once about each.
   */
  public static long find(Partition<?> partition, Object wanted, boolean same) {
    long first = partition.firstUndisturbed();
    if (first == Partition.NOWHERE || matches(wanted, partition.valueAt(first), same)) {
      return first;
    }
    LeafStore store = partition.store;
    // An iterator removes in the order of the pages, so its next value is seldom in another.
    Leaf likely = same ? store.table.withId(store.lastFound) : null;
    int index = likely == null ? -1 : indexIn(partition, likely, 0, likely.count, wanted, true);
    if (likely != null && index >= 0) {
      return LeafTable.position(likely, index);
    }
    Leaf firstPage = store.table.at(first);
    for (Leaf page : partition.pages()) {
      int asked = page == firstPage ? LeafTable.index(first) : page.count;
      index = indexIn(partition, page, 0, asked, wanted, same);
      if (index < 0) {
        index = indexIn(partition, page, asked + 1, page.count, wanted, same);
      }
      if (index >= 0) {
        store.lastFound = page.id;
        return LeafTable.position(page, index);
      }
    }
    return Partition.NOWHERE;
  }

  /** Writes the values to the array from {@code start} on, the first one first. */
  public static void copyValues(Partition<?> partition, @Nullable Object[] to, int start) {
    if (partition.size == 0) {
      return;
    }
    long first = partition.firstUndisturbed();
    Leaf firstPage = partition.store.table.at(first);
    int next = start;
    for (Leaf page : partition.pages()) {
      int firstAt = copyItems(page, to, next, page == firstPage ? LeafTable.index(first) : -1);
      if (firstAt >= 0) {
        Object displaced = to[start];
        to[start] = to[firstAt];
        to[firstAt] = displaced;
      }
      next += page.live();
    }
    for (int i = start; i < next && partition.nodes != 0; i++) {
      to[i] = partition.valueOf(to[i]);
    }
  }

  /**
   * Passes on each value with its key, so that adding them in that order would give the same ties.
   * Under a comparator the keys say nothing.
   */
  public static <V> void inOrderOfTies(Partition<V> partition, Visitor<V> visitor) {
    Leaf all = new Leaf(partition.size, true);
    partition.copyTo(all);
    if (partition instanceof ComparingPartition<V> && partition.store.withKeys) {
      long[] arrivals = all.keys.clone();
      Arrays.sort(arrivals);
      @Nullable Object[] items = new Object[all.count];
      for (int i = 0; i < all.count; i++) {
        items[Arrays.binarySearch(arrivals, all.keys[i])] = all.items[i];
      }
      all.items = items;
    }
    for (int i = 0; i < all.count; i++) {
      Node<?> node = partition.nodes != 0 && all.items[i] instanceof Node<?> own ? own : null;
      visitor.visit(all.keys[i], partition.valueOf(all.items[i]), node);
    }
  }

  /**
   * Copies the page's start as a block, and fills the gaps in that from its end. Returns where the
   * followed index went.
   */
  private static int copyItems(Leaf page, @Nullable Object[] to, int start, int followed) {
    @Nullable Object[] items = page.items;
    int live = page.live();
    System.arraycopy(items, 0, to, start, live);
    int followedTo = followed < 0 ? followed : start + followed;
    int gap = 0;
    for (int i = live; i < page.count; i++) {
      if (items[i] != null) {
        while (items[gap] != null) {
          gap++;
        }
        followedTo = i == followed ? start + gap : followedTo;
        to[start + gap++] = items[i];
      }
    }
    return followedTo;
  }

  /** Has a loop for each case, as one test less an element doubles the speed. */
  private static int indexIn(
      Partition<?> partition, Leaf page, int start, int end, Object wanted, boolean same) {
    if (partition.nodes != 0) {
      return indexAmongNodes(partition, page, start, end, wanted, same);
    } else if (same) {
      return indexOfSame(page.items, start, end, wanted);
    }
    return page.dead == 0
        ? indexOfEqual(page.items, start, end, wanted)
        : indexAmongGaps(page.items, start, end, wanted);
  }

  private static int indexOfSame(@Nullable Object[] items, int start, int end, Object wanted) {
    for (int i = start; i < end; i++) {
      if (items[i] == wanted) {
        return i;
      }
    }
    return -1;
  }

  private static int indexOfEqual(@Nullable Object[] items, int start, int end, Object wanted) {
    for (int i = start; i < end; i++) {
      if (wanted.equals(items[i])) {
        return i;
      }
    }
    return -1;
  }

  private static int indexAmongGaps(@Nullable Object[] items, int start, int end, Object wanted) {
    for (int i = start; i < end; i++) {
      Object item = items[i];
      if (item != null && wanted.equals(item)) {
        return i;
      }
    }
    return -1;
  }

  private static int indexAmongNodes(
      Partition<?> partition, Leaf page, int start, int end, Object wanted, boolean same) {
    for (int i = start; i < end; i++) {
      if (page.items[i] != null && matches(wanted, partition.valueOf(page.items[i]), same)) {
        return i;
      }
    }
    return -1;
  }

  private static boolean matches(Object wanted, Object value, boolean same) {
    return same ? value == wanted : wanted.equals(value);
  }
}
