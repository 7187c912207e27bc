package io.concurrentpq.bgpq.internal;

import io.concurrentpq.bgpq.internal.kernel.Run;
import org.jctools.queues.varhandle.unpadded.MpmcVarHandleUnpaddedArrayQueue;

/**
 * Keeps a few runs and a little scratch space for reuse, so that a heap of steady size allocates
 * nothing. It needs no lock. Taking may allocate, and giving back never does.
 */
final class Spares {
  private static final int KEPT = 4;

  private final int nodeCapacity;

  // Only the relaxed methods are used, because the strict ones spin on a preempted thread.
  private final MpmcVarHandleUnpaddedArrayQueue<long[]> runs =
      new MpmcVarHandleUnpaddedArrayQueue<>(KEPT);
  private final MpmcVarHandleUnpaddedArrayQueue<TreeWork> works =
      new MpmcVarHandleUnpaddedArrayQueue<>(KEPT);

  static {
    // The first offer in a JVM links a VarHandle, which allocates.
    new MpmcVarHandleUnpaddedArrayQueue<>(KEPT).relaxedOffer(Spares.class);
  }

  Spares(int nodeCapacity) {
    this.nodeCapacity = nodeCapacity;
  }

  /** Returns a run of the size of a node, with any contents. */
  long[] takeRun() {
    long[] run = runs.relaxedPoll();
    return run != null ? run : Run.allocate(nodeCapacity);
  }

  TreeWork takeWork() {
    TreeWork work = works.relaxedPoll();
    return work != null ? work : new TreeWork(nodeCapacity);
  }

  void giveBack(long[] run) {
    runs.relaxedOffer(run);
  }

  void giveBack(TreeWork work) {
    works.relaxedOffer(work);
  }
}
