package io.concurrentpq.bgpq.internal;

/**
 * Is scalar until its heap is large, and then the faster kernel. Loading and warming up the vector
 * kernel takes a third of a second, which a small heap would never earn back.
 */
final class LazyKernel extends SortSplit {
  private static final int LARGE = 1 << 14;

  /** Any thread may see either kernel, as neither has state. */
  private SortSplit chosen = ScalarKernel.INSTANCE;

  private boolean settled;

  @Override
  void merge(
      long[] from, int start, int length, long[] low, int lowStart, long[] high, int highStart) {
    chosen.merge(from, start, length, low, lowStart, high, highStart);
  }

  @Override
  void suit(int entries) {
    if (entries >= LARGE && !settled) {
      settled = true;
      try {
        chosen = Kernels.load(Kernels.vectorIsFaster());
      } catch (VirtualMachineError | LinkageError e) {
        // The caller's change is made, and the scalar kernel serves.
      }
    }
  }
}
