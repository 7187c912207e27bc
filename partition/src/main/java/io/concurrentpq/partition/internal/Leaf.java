package io.concurrentpq.partition.internal;

import io.concurrentpq.partition.internal.directory.LeafHeader;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * A page of entries in no order but that of their arrival. An item is a value or its {@link Node};
 * one that has left is null, and so is everything from {@code count} on.
 */
final class Leaf extends LeafHeader {
  static final Leaf[] NONE = {};
  static final long[] NO_KEYS = {};
  static final int UNKNOWN = -1;

  /** Empty if the partition compares its values and lets ties leave in any order. */
  long[] keys;

  @Nullable Object[] items;
  int count;
  int dead;

  /** The entry that would leave last, if {@code lastAmong} is still the count. */
  int last;

  int lastAmong = UNKNOWN;

  /**
   * The weight of a ranked leaf's nodes, if {@code weighedAt} is still the count plus the dead.
   * Every arrival and departure raises that sum, so neither needs to know of this.
   */
  long weight;

  int weighedAt = UNKNOWN;

  Leaf(int capacity, boolean withKeys) {
    keys = withKeys ? new long[capacity] : NO_KEYS;
    items = new Object[capacity];
  }

  Leaf copy() {
    Leaf copy = new Leaf(0, false);
    copy.keys = keys.clone();
    copy.items = items.clone();
    copy.count = count;
    copy.dead = dead;
    return copy;
  }

  int live() {
    return count - dead;
  }

  boolean isFull() {
    return count == items.length;
  }

  long key(int index) {
    return keys.length == 0 ? 0 : keys[index];
  }

  void append(long key, @Nullable Object item) {
    if (keys.length != 0) {
      keys[count] = key;
    }
    items[count++] = item;
  }

  /** Appends the live entries of another leaf, for which there is room. */
  void appendAll(Leaf other) {
    appendRange(other, 0, other.count);
  }

  /** As {@link #appendAll}, for the indexes from {@code start} up to {@code end}. */
  void appendRange(Leaf other, int start, int end) {
    if (other.dead > 0) {
      for (int i = start; i < end; i++) {
        if (other.items[i] != null) {
          append(other.key(i), other.items[i]);
        }
      }
      return;
    }
    if (other.keys.length != 0) {
      System.arraycopy(other.keys, start, keys, count, end - start);
    }
    System.arraycopy(other.items, start, items, count, end - start);
    count += end - start;
  }

  /** Entries keep their indexes. */
  void resize(int capacity, boolean withKeys) {
    long[] newKeys = withKeys ? Arrays.copyOf(keys, capacity) : NO_KEYS;
    items = Arrays.copyOf(items, capacity);
    keys = newKeys;
  }

  /** Closes the gaps, keeping the order. */
  void squeeze() {
    long[] keys = this.keys;
    @Nullable Object[] items = this.items;
    int kept = 0;
    for (int i = 0; i < count; i++) {
      Object item = items[i];
      if (keys.length != 0) {
        keys[kept] = keys[i];
      }
      items[i] = null;
      items[kept] = item;
      kept += item == null ? 0 : 1;
    }
    count = kept;
    dead = 0;
    lastAmong = UNKNOWN;
    weighedAt = UNKNOWN;
  }

  /** Becomes the entries of {@code from}, which may be this leaf, at the ascending indexes. */
  void gather(Leaf from, short[] indexes, int length) {
    long[] keys = this.keys;
    long[] fromKeys = from.keys;
    for (int i = 0; i < length && keys.length != 0; i++) {
      keys[i] = fromKeys[indexes[i]];
    }
    @Nullable Object[] items = this.items;
    @Nullable Object[] fromItems = from.items;
    for (int i = 0; i < length; i++) {
      items[i] = fromItems[indexes[i]];
    }
    for (int i = length; i < count; i++) {
      items[i] = null;
    }
    count = length;
    dead = 0;
    lastAmong = UNKNOWN;
    weighedAt = UNKNOWN;
  }
}
