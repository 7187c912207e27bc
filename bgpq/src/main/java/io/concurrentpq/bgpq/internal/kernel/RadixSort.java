package io.concurrentpq.bgpq.internal.kernel;

import java.util.Arrays;

/**
 * Sorts a run by the two leading bytes in which its keys differ, and then by insertion. Those bytes
 * alone nearly sort keys that are well spread, in less than half the time of a merge sort.
 */
public final class RadixSort {

  private static final int DIGITS = 1 << Byte.SIZE;

  /** For fewer entries, clearing and summing the counters costs more than the method saves. */
  private static final int SHORTEST = 64;

  /** Insertion is quadratic in the number of entries that share their digits. */
  private static final int MOST_WITH_ONE_DIGIT = 64;

  private RadixSort() {}

  /**
   * Sorts the first {@code count} entries, or leaves them as they are and returns false if they are
   * too few or too clustered, or if {@code spare} is too short.
   */
  static boolean trySort(long[] run, int count, long[] spare) {
    if (count < SHORTEST || Run.capacity(spare) < count + 2 * DIGITS) {
      return false;
    }
    long min = min(run, count);
    int shift = Math.max(0, differingBits(run, count, min) - 2 * Byte.SIZE);

    // The counters of the two digits lie behind the keys that the spare run will hold.
    int low = count;
    int high = count + DIGITS;
    countDigits(run, count, min, shift, spare);
    boolean digitsAreWholeKey = shift == 0;
    if (countsToStarts(spare, high) > MOST_WITH_ONE_DIGIT && !digitsAreWholeKey) {
      return false;
    }
    countsToStarts(spare, low);
    distribute(run, spare, count, min, shift, spare, low);
    distribute(spare, run, count, min, shift + Byte.SIZE, spare, high);
    sortByInsertion(run, count);
    return true;
  }

  private static long min(long[] run, int count) {
    long min = run[0];
    for (int i = 1; i < count; i++) {
      min = Math.min(min, run[i]);
    }
    return min;
  }

  /** The difference of two keys may overflow, so here and below it is read as unsigned. */
  private static int differingBits(long[] run, int count, long min) {
    long any = 0;
    for (int i = 0; i < count; i++) {
      any |= run[i] - min;
    }
    return Long.SIZE - Long.numberOfLeadingZeros(any);
  }

  private static void countDigits(long[] run, int count, long min, int shift, long[] spare) {
    Arrays.fill(spare, count, count + 2 * DIGITS, 0);
    for (int i = 0; i < count; i++) {
      int digits = (int) ((run[i] - min) >>> shift);
      spare[count + (digits & 0xFF)]++;
      spare[count + DIGITS + (digits >> Byte.SIZE)]++;
    }
  }

  /** Replaces each count by the sum of those before it, and returns the largest count. */
  private static int countsToStarts(long[] counters, int first) {
    int sum = 0;
    int largest = 0;
    for (int i = first; i < first + DIGITS; i++) {
      int count = (int) counters[i];
      counters[i] = sum;
      sum += count;
      largest = Math.max(largest, count);
    }
    return largest;
  }

  private static void distribute(
      long[] from, long[] to, int count, long min, int shift, long[] starts, int first) {
    int fromPayloads = Run.capacity(from);
    int toPayloads = Run.capacity(to);
    for (int i = 0; i < count; i++) {
      long key = from[i];
      int index = (int) starts[first + ((int) ((key - min) >>> shift) & 0xFF)]++;
      to[index] = key;
      to[toPayloads + index] = from[fromPayloads + i];
    }
  }

  private static void sortByInsertion(long[] run, int count) {
    for (int i = 1; i < count; i++) {
      if (run[i] < run[i - 1]) {
        moveBack(run, i);
      }
    }
  }

  private static void moveBack(long[] run, int index) {
    long key = run[index];
    long payload = Run.payload(run, index);
    int hole = index;
    for (; hole > 0 && key < run[hole - 1]; hole--) {
      Run.move(run, hole - 1, run, hole);
    }
    Run.set(run, hole, key, payload);
  }
}
