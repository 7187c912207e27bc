package io.concurrentpq.partition.internal.order;

import java.util.Arrays;

/** A stable sort of a leaf's indexes by key: a counting pass on the top bits, then insertion. */
public final class KeySort {

  /** Insertion is quadratic within a bucket, so a leaf with a fuller one is better split. */
  private static final int FULLEST_BUCKET = 32;

  private short[] buckets = {};

  KeySort() {}

  /** Returns whether the first {@code count} keys ascend. */
  public static boolean isSorted(long[] keys, int count) {
    for (int i = 1; i < count; i++) {
      if (keys[i] < keys[i - 1]) {
        return false;
      }
    }
    return true;
  }

  /** Writes the order of the first {@code count} keys. Returns false if they are too clustered. */
  boolean sort(long[] keys, int count, short[] order) {
    if (!isSorted(keys, count)) {
      return sortByBuckets(keys, count, order);
    }
    for (int i = 0; i < count; i++) {
      order[i] = (short) i;
    }
    return true;
  }

  private boolean sortByBuckets(long[] keys, int count, short[] order) {
    long least = keys[0];
    long greatest = least;
    for (int i = 1; i < count; i++) {
      least = Math.min(least, keys[i]);
      greatest = Math.max(greatest, keys[i]);
    }
    // The range is unsigned. It is cut into between one and four buckets an entry.
    int rangeBits = Long.SIZE - Long.numberOfLeadingZeros(greatest - least);
    int shift = Math.max(0, rangeBits - (Integer.SIZE + 1 - Integer.numberOfLeadingZeros(count)));
    int used = (int) ((greatest - least) >>> shift) + 1;
    if (buckets.length < used) {
      buckets = new short[Bits.powerOfTwoFrom(used)];
    }
    short[] buckets = this.buckets;
    Arrays.fill(buckets, 0, used, (short) 0);
    int sizes = 0;
    for (int i = 0; i < count; i++) {
      sizes |= buckets[(int) ((keys[i] - least) >>> shift)]++;
    }
    if (shift > 0 && sizes >= FULLEST_BUCKET) {
      return false;
    }
    int start = 0;
    for (int bucket = 0; bucket < used; bucket++) {
      int size = buckets[bucket];
      buckets[bucket] = (short) start;
      start += size;
    }
    for (int i = 0; i < count; i++) {
      order[buckets[(int) ((keys[i] - least) >>> shift)]++] = (short) i;
    }
    if (shift > 0) {
      finish(keys, order, count);
    }
    return true;
  }

  private static void finish(long[] keys, short[] order, int count) {
    long greatest = keys[order[0]];
    for (int i = 1; i < count; i++) {
      short index = order[i];
      long key = keys[index];
      if (key >= greatest) {
        greatest = key;
      } else {
        int hole = i;
        do {
          order[hole] = order[hole - 1];
        } while (--hole > 0 && keys[order[hole - 1]] > key);
        order[hole] = index;
      }
    }
  }
}
