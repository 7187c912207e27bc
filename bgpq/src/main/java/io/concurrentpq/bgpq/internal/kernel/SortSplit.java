package io.concurrentpq.bgpq.internal.kernel;

/** Sorts and merges {@linkplain Run runs}. A subclass, or kernel, supplies the inner loop. */
public abstract class SortSplit {

  /** Every kernel's lane count divides this, and so do the lengths of trimmed merges. */
  private static final int BLOCK = 8;

  private static final int GROUP = 4;

  /**
   * Merges two sorted stretches of {@code length} entries, which lie side by side in {@code from}
   * at {@code start}. The smaller half goes to {@code low} and the larger to {@code high}, both
   * sorted. These two have one capacity, and neither is {@code from}.
   */
  public abstract void merge(
      long[] from, int start, int length, long[] low, int lowStart, long[] high, int highStart);

  /** Is told, with no lock held, that a batch has passed through a heap of about this size. */
  public void suit(int entries, int batch) {}

  /** Returns whether no entry of the full, sorted {@code high} precedes one of {@code low}. */
  public final boolean inOrder(long[] low, long[] high) {
    return high[0] >= low[Run.capacity(low) - 1];
  }

  /**
   * The paper's sort-split: given two full, sorted runs, leaves the smaller half of their entries
   * in {@code low} and the rest in {@code high}. {@code scratch} has room for both.
   */
  public final void split(long[] low, long[] high, long[] scratch) {
    if (BlockMerge.fewCross(low, high)) {
      BlockMerge.split(low, high, scratch);
      return;
    }
    int capacity = Run.capacity(low);
    int settled = 0;
    while (settled + BLOCK < capacity
        && high[0] >= low[settled + BLOCK - 1]
        && high[capacity - settled - BLOCK] >= low[capacity - 1]) {
      settled += BLOCK;
    }
    // Copying in, not back, fetches a cold node as one stream before the merge's dependent loads.
    int length = capacity - settled;
    Run.copy(low, settled, scratch, 0, length);
    Run.copy(high, 0, scratch, length, length);
    merge(scratch, 0, length, low, settled, high, 0);
  }

  /** Sorts the first {@code count} entries of the run. {@code spare} has room for as many. */
  public final void sort(long[] run, int count, long[] spare) {
    if (isSorted(run, count)) {
      return;
    }
    sortGroups(run, count, spare);
    long[] from = spare;
    long[] to = run;
    for (int width = GROUP; width < count; width *= 2) {
      int start = 0;
      for (; start + 2 * width <= count; start += 2 * width) {
        merge(from, start, width, to, start, to, start + width);
      }
      mergeUneven(from, start, Math.min(start + width, count), count, to);
      long[] emptied = from;
      from = to;
      to = emptied;
    }
    if (from != run) {
      Run.copy(from, 0, run, 0, count);
    }
  }

  /** Merges the sorted stretches on the two sides of {@code middle}, whatever their lengths. */
  private void mergeUneven(long[] from, int start, int middle, int end, long[] to) {
    int left = start;
    int right = middle;
    int out = start;
    while (left < middle && right < end) {
      Run.move(from, from[right] < from[left] ? right++ : left++, to, out++);
    }
    if (out < end) {
      Run.copy(from, left < middle ? left : right, to, out, end - out);
    }
  }

  private boolean isSorted(long[] run, int count) {
    for (int i = 1; i < count; i++) {
      if (run[i] < run[i - 1]) {
        return false;
      }
    }
    return true;
  }

  /** Sorts each group of four into {@code to} by counting ranks, which needs no branch. */
  private void sortGroups(long[] from, int count, long[] to) {
    int at = 0;
    for (; at + GROUP <= count; at += GROUP) {
      int swap01 = from[at + 1] < from[at] ? 1 : 0;
      int swap02 = from[at + 2] < from[at] ? 1 : 0;
      int swap03 = from[at + 3] < from[at] ? 1 : 0;
      int swap12 = from[at + 2] < from[at + 1] ? 1 : 0;
      int swap13 = from[at + 3] < from[at + 1] ? 1 : 0;
      int swap23 = from[at + 3] < from[at + 2] ? 1 : 0;
      Run.move(from, at, to, at + swap01 + swap02 + swap03);
      Run.move(from, at + 1, to, at + 1 - swap01 + swap12 + swap13);
      Run.move(from, at + 2, to, at + 2 - swap02 - swap12 + swap23);
      Run.move(from, at + 3, to, at + 3 - swap03 - swap13 - swap23);
    }
    for (int i = at; i < count; i++) {
      int hole = i;
      for (; hole > at && from[i] < to[hole - 1]; hole--) {
        Run.move(to, hole - 1, to, hole);
      }
      Run.move(from, i, to, hole);
    }
  }
}
