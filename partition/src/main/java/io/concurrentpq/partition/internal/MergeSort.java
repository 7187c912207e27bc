package io.concurrentpq.partition.internal;

import java.util.Arrays;
import java.util.function.IntBinaryOperator;

/**
 * A stable sort that makes at most n log n comparisons, whatever they answer. The JDK's sorts throw
 * when they notice that a comparator contradicts itself.
 */
public final class MergeSort {

  private MergeSort() {}

  /** Returns the indexes from {@code start} up to {@code end}, in the given order. */
  public static int[] indexes(int start, int end, IntBinaryOperator order) {
    int count = end - start;
    int[] runs = new int[count];
    Arrays.setAll(runs, i -> start + i);
    int[] merged = new int[count];
    for (int width = 1; width < count; width *= 2) {
      for (int from = 0; from < count; from += 2 * width) {
        int middle = Math.min(from + width, count);
        merge(runs, merged, from, middle, Math.min(middle + width, count), order);
      }
      int[] spent = runs;
      runs = merged;
      merged = spent;
    }
    return runs;
  }

  private static void merge(
      int[] runs, int[] merged, int from, int middle, int end, IntBinaryOperator order) {
    int left = from;
    int right = middle;
    for (int next = from; next < end; next++) {
      boolean rightFirst =
          left == middle || (right < end && order.applyAsInt(runs[right], runs[left]) < 0);
      merged[next] = rightFirst ? runs[right++] : runs[left++];
    }
  }
}
