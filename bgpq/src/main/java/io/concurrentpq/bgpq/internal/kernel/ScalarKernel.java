package io.concurrentpq.bgpq.internal.kernel;

/**
 * A merge without data-dependent branches. It works from both ends at once, because each step waits
 * for the load before it and two such chains overlap in the processor. With stretches of one length
 * neither chain can run off its input, so there is no end test.
 */
public final class ScalarKernel extends SortSplit {

  public static final SortSplit INSTANCE = new ScalarKernel();

  private ScalarKernel() {}

  @Override
  public void merge(
      long[] low, int lowStart, long[] high, int highStart, int length, long[] scratch) {
    // Copying in, not back, fetches a cold node as one stream before the merge's dependent loads.
    Run.copy(low, lowStart, scratch, 0, length);
    Run.copy(high, highStart, scratch, length, length);
    mergeFrom(scratch, length, low, lowStart, high, highStart);
  }

  /** Merges the two stretches that lie side by side at the start of {@code from}. */
  static void mergeFrom(
      long[] from, int length, long[] low, int lowStart, long[] high, int highStart) {
    int firstA = 0;
    int firstB = length;
    int lastA = firstB - 1;
    int lastB = lastA + length;
    for (int done = 0; done < length; done++) {
      // Ties go to A at the front and to B at the back, so the chains never take the same entry.
      int takeB = from[firstB] < from[firstA] ? 1 : 0;
      Run.move(from, firstA + ((firstB - firstA) & -takeB), low, lowStart + done);
      firstA += 1 - takeB;
      firstB += takeB;

      int takeA = from[lastB] < from[lastA] ? 1 : 0;
      Run.move(from, lastB + ((lastA - lastB) & -takeA), high, highStart + length - 1 - done);
      lastA -= takeA;
      lastB -= 1 - takeA;
    }
  }
}
