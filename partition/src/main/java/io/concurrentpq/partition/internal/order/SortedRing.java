package io.concurrentpq.partition.internal.order;

import org.jspecify.annotations.Nullable;

/**
 * The order of a keyed front: a ring of the leaf's indexes. From the head come those of its
 * entries, by key and then by arrival, and after them the free ones. Entries stay where they are in
 * the leaf, so a shift moves only small numbers. One that was removed keeps its turn until it is
 * passed.
 */
public final class SortedRing {

  /** Most inserts that reach a front land this near its head. */
  private static final int NEAR = 8;

  private final KeySort sort = new KeySort();

  /** The part in use is as long as the leaf's count, a power of two. */
  private short[] order = {};

  /** The order of the leaf that is to be the next front. */
  private short[] prepared = {};

  private int mask = -1;
  private int head;

  /** How many turns are taken. */
  public int length;

  /** How far inserts have shifted others, short shifts aside, since {@link #takeShifts}. */
  public int shifts;

  /** Returns the index of the entry with this many before it. */
  public int at(int turn) {
    return order[(head + turn) & mask];
  }

  public boolean isFull() {
    return length > mask;
  }

  /** Returns {@link #shifts}, and starts that count afresh. */
  public int takeShifts() {
    int taken = shifts;
    shifts = 0;
    return taken;
  }

  /** Frees the first turn. */
  public void dropFirst() {
    head = (head + 1) & mask;
    length--;
  }

  /** Frees all turns but the first so many. */
  public void truncate(int kept) {
    length = kept;
  }

  /** Passes the dead at the head, and returns the index of the first entry, or -1. */
  public int first(@Nullable Object[] items) {
    while (length > 0) {
      int index = order[head];
      if (items[index] != null) {
        return index;
      }
      head = (head + 1) & mask;
      length--;
    }
    return -1;
  }

  public int last(@Nullable Object[] items) {
    while (length > 0 && items[at(length - 1)] == null) {
      length--;
    }
    return length == 0 ? -1 : at(length - 1);
  }

  /**
   * Gives a key the turn after its ties, and returns the free index at which the caller must store
   * it. The ring is not full.
   */
  public int insert(long[] keys, long key) {
    short[] order = this.order;
    int mask = this.mask;
    boolean headward = length > 2 * NEAR && key < keys[at(length / 2)];
    int hole = headward ? head - 1 : head + length;
    short index = order[hole & mask];
    // Comparing while shifting mispredicts once, and a binary search first would add to that.
    if (headward) {
      for (; keys[order[(hole + 1) & mask]] <= key; hole++) {
        order[hole & mask] = order[(hole + 1) & mask];
      }
      shifts += (hole + 1 - head) & -NEAR;
      head = (head - 1) & mask;
    } else {
      for (; hole > head && keys[order[(hole - 1) & mask]] > key; hole--) {
        order[hole & mask] = order[(hole - 1) & mask];
      }
      shifts += (head + length - hole) & -NEAR;
    }
    order[hole & mask] = index;
    length++;
    return index;
  }

  /** Frees the turns of the dead. */
  public void squeeze(@Nullable Object[] items) {
    int kept = 0;
    for (int turn = 0; turn < length; turn++) {
      short index = order[(head + turn) & mask];
      if (items[index] != null) {
        order[(head + turn) & mask] = order[(head + kept) & mask];
        order[(head + kept++) & mask] = index;
      }
    }
    length = kept;
  }

  public void grow(int room) {
    short[] longer = new short[room];
    for (int turn = 0; turn <= mask; turn++) {
      longer[turn] = (short) at(turn);
    }
    restart(longer, mask + 1, room);
  }

  /**
   * Sorts the keys of a leaf without gaps for {@link #adopt}, and leaves the present order alone.
   * Returns false if they are too clustered.
   */
  public boolean prepare(long[] keys, int count, int room) {
    if (prepared.length < room) {
      prepared = new short[keys.length];
    }
    return sort.sort(keys, count, prepared);
  }

  /** Takes on the order that was prepared with this count and room. */
  public void adopt(int count, int room) {
    short[] spent = order;
    restart(prepared, count, room);
    prepared = spent;
    length = count;
  }

  /** The indexes from {@code listed} on are free. */
  private void restart(short[] newOrder, int listed, int room) {
    for (int index = listed; index < room; index++) {
      newOrder[index] = (short) index;
    }
    order = newOrder;
    mask = room - 1;
    head = 0;
  }
}
