package io.concurrentpq.partition.internal;

/**
 * The order of a keyed front: a ring of the leaf's indexes. From the head come those of its
 * entries, by key and then by arrival, and after them the free ones. Entries stay where they are in
 * the leaf, so a shift moves only small numbers. One that was removed keeps its turn until it is
 * passed.
 */
final class Ring {

  /** Most inserts that reach a front land this near its head. */
  private static final int NEAR = 8;

  /** The leaf's count is the ring's length, a power of two. */
  short[] order = {};

  int mask = -1;
  int head;
  int length;

  /** How far inserts have shifted others, short shifts aside, since the owner last reset this. */
  int shifts;

  /** Returns the index of the entry with this many before it. */
  int at(int turn) {
    return order[(head + turn) & mask];
  }

  boolean isFull() {
    return length > mask;
  }

  /** Passes the dead at the head, and returns the index of the first entry, or -1. */
  int first(Leaf leaf) {
    while (length > 0) {
      int index = order[head];
      if (leaf.items[index] != null) {
        return index;
      }
      head = (head + 1) & mask;
      length--;
    }
    return -1;
  }

  int last(Leaf leaf) {
    while (length > 0 && leaf.items[at(length - 1)] == null) {
      length--;
    }
    return length == 0 ? -1 : at(length - 1);
  }

  /** Puts an entry after its ties, and returns its hint. The ring is not full. */
  int insert(Leaf leaf, long key, Object item) {
    long[] keys = leaf.keys;
    short[] order = this.order;
    int mask = this.mask;
    boolean headward = length > 2 * NEAR && key < keys[at(length / 2)];
    int hole = headward ? head - 1 : head + length;
    short index = order[hole & mask];
    int hint = Leaves.hint(leaf, index);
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
    keys[index] = key;
    leaf.items[index] = item;
    leaf.dead--;
    return hint;
  }

  /** Frees the turns of the dead. */
  void squeeze(Leaf leaf) {
    int kept = 0;
    for (int turn = 0; turn < length; turn++) {
      short index = order[(head + turn) & mask];
      if (leaf.items[index] != null) {
        order[(head + turn) & mask] = order[(head + kept) & mask];
        order[(head + kept++) & mask] = index;
      }
    }
    length = kept;
  }

  void grow(Leaf leaf, int room) {
    short[] longer = new short[room];
    for (int turn = 0; turn < leaf.count; turn++) {
      longer[turn] = (short) at(turn);
    }
    if (leaf.items.length < room) {
      leaf.resize(room, true);
    }
    int entries = length;
    adopt(leaf, longer, room);
    length = entries;
  }

  /** Takes over a leaf, given the order of its indexes up to its count. */
  void adopt(Leaf leaf, short[] sorted, int room) {
    for (int index = leaf.count; index < room; index++) {
      sorted[index] = (short) index;
    }
    order = sorted;
    mask = room - 1;
    head = 0;
    length = leaf.count;
    leaf.dead += room - leaf.count;
    leaf.count = room;
  }
}
