package io.concurrentpq.bgpq.internal.kernel;

/** Sorts and merges {@linkplain Run runs}. A subclass, or kernel, supplies the inner loop. */
public abstract class SortSplit {

  /** Every kernel's lane count divides this, and so do the lengths of trimmed merges. */
  private static final int BLOCK = 8;

  private static final int GROUP = 4;

  /**
   * Merges two sorted stretches of {@code length} entries, and leaves the smaller half in the first
   * and the larger in the second. The two runs have one capacity, and may be the same run. {@code
   * scratch} has room for both stretches.
   */
  public abstract void merge(
      long[] low, int lowStart, long[] high, int highStart, int length, long[] scratch);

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
    merge(low, settled, high, 0, capacity - settled, scratch);
  }

  /** Sorts the first {@code count} entries of the run. {@code spare} has room for twice as many. */
  public final void sort(long[] run, int count, long[] spare) {
    if (!isSorted(run, count) && !RadixSort.trySort(run, count, spare)) {
      mergeSort(run, count, spare);
    }
  }

  private void mergeSort(long[] run, int count, long[] spare) {
    sortGroups(run, count, spare);
    Run.copy(spare, 0, run, 0, count);
    for (int width = GROUP; width < count; width *= 2) {
      int start = 0;
      for (; start + 2 * width <= count; start += 2 * width) {
        merge(run, start, run, start + width, width, spare);
      }
      int rest = count - start - width;
      if (rest > 0) {
        Run.copy(run, start + width, spare, 0, rest);
        BlockMerge.growBack(run, start, start + width, spare, rest);
      }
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
