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

  /**
   * Each loop has a method of its own. In one method, the JIT compiled the whole sort again for
   * each loop, which kept it busy for over 50 ms of a program's start.
   */
  private boolean sortByBuckets(long[] keys, int count, short[] order) {
    long least = least(keys, count);
    // The range is unsigned. It is cut into between one and four buckets an entry.
    long range = greatest(keys, count) - least;
    int rangeBits = Long.SIZE - Long.numberOfLeadingZeros(range);
    int shift = Math.max(0, rangeBits - (Integer.SIZE + 1 - Integer.numberOfLeadingZeros(count)));
    int used = (int) (range >>> shift) + 1;
    if (buckets.length < used) {
      buckets = new short[Bits.powerOfTwoFrom(used)];
    }
    Arrays.fill(buckets, 0, used, (short) 0);
    boolean overfull = countByBucket(keys, count, least, shift);
    if (shift > 0 && overfull) {
      return false;
    }
    turnCountsIntoStarts(used);
    distribute(keys, count, least, shift, order);
    if (shift > 0) {
      finish(keys, order, count);
    }
    return true;
  }

  private static long least(long[] keys, int count) {
    long least = keys[0];
    for (int i = 1; i < count; i++) {
      least = Math.min(least, keys[i]);
    }
    return least;
  }

  private static long greatest(long[] keys, int count) {
    long greatest = keys[0];
    for (int i = 1; i < count; i++) {
      greatest = Math.max(greatest, keys[i]);
    }
    return greatest;
  }

  /** Returns whether a bucket has more than {@link #FULLEST_BUCKET} keys. */
  private boolean countByBucket(long[] keys, int count, long least, int shift) {
    short[] buckets = this.buckets;
    int sizes = 0;
    for (int i = 0; i < count; i++) {
      sizes |= buckets[(int) ((keys[i] - least) >>> shift)]++;
    }
    return sizes >= FULLEST_BUCKET;
  }

  private void turnCountsIntoStarts(int used) {
    short[] buckets = this.buckets;
    int start = 0;
    for (int bucket = 0; bucket < used; bucket++) {
      int size = buckets[bucket];
      buckets[bucket] = (short) start;
      start += size;
    }
  }

  private void distribute(long[] keys, int count, long least, int shift, short[] order) {
    short[] buckets = this.buckets;
    for (int i = 0; i < count; i++) {
      order[buckets[(int) ((keys[i] - least) >>> shift)]++] = (short) i;
    }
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
