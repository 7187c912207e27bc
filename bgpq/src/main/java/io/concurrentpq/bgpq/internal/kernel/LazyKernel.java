package io.concurrentpq.bgpq.internal.kernel;

/**
 * Is scalar until its heap is large or much used, and then the faster kernel. Loading and warming
 * up the vector kernel takes a third of a second, which any other heap would never earn back.
 */
final class LazyKernel extends SortSplit {
  private static final int LARGE = 1 << 14;

  /** So many entries take about as long to pass through the tree as that warming up. */
  private static final int MUCH_USED = 1 << 21;

  /** Any thread may see either kernel, as neither has state. */
  private SortSplit chosen = ScalarKernel.INSTANCE;

  private boolean settled;

  /** A race can only lose a count. */
  private int passed;

  @Override
  public void merge(
      long[] low, int lowStart, long[] high, int highStart, int length, long[] scratch) {
    chosen.merge(low, lowStart, high, highStart, length, scratch);
  }

  boolean isSettled() {
    return settled;
  }

  @Override
  public void suit(int entries, int batch) {
    if (settled) {
      return;
    }
    passed += batch;
    if (entries >= LARGE || passed >= MUCH_USED) {
      settled = true;
      try {
        chosen = Kernels.load(Kernels.vectorIsFaster());
      } catch (VirtualMachineError | LinkageError e) {
        // The caller's change is made, and the scalar kernel serves.
      }
    }
  }
}
