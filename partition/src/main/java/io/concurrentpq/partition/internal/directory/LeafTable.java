package io.concurrentpq.partition.internal.directory;

import static java.util.Objects.requireNonNull;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * Numbers the leaves of a partition, so that a position is a {@code long} and a node's hint an
 * {@code int}. A reference in each node would dirty a collector card at every move.
 *
 * @param <L> the type of the leaves
 */
public final class LeafTable<L extends LeafHeader> {
  /** At most half full, so that a free id is near. */
  private @Nullable LeafHeader[] byId = new LeafHeader[4];

  private int cursor;

  public int count;

  public static long position(LeafHeader leaf, int index) {
    return ((long) leaf.id << Integer.SIZE) | index;
  }

  public static int index(long position) {
    return (int) position;
  }

  @SuppressWarnings("unchecked")
  public L at(long position) {
    return (L) requireNonNull(byId[(int) (position >>> Integer.SIZE)]);
  }

  @SuppressWarnings("unchecked")
  public @Nullable L withId(int id) {
    return (L) byId[id];
  }

  /** Returns a number above every id. */
  public int idLimit() {
    return byId.length;
  }

  /** Allocates what the next {@link #add} needs. */
  public void reserve() {
    if (2 * count >= byId.length) {
      byId = Arrays.copyOf(byId, 2 * byId.length);
    }
  }

  public void add(L leaf) {
    while (byId[cursor] != null) {
      cursor = (cursor + 1) & (byId.length - 1);
    }
    byId[cursor] = leaf;
    leaf.id = cursor;
    count++;
  }

  public void remove(L leaf) {
    byId[leaf.id] = null;
    count--;
  }
}
