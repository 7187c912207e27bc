package io.concurrentpq.worklist.internal;

/** Decides how many entries leave a heap together. The lock of the heap guards it. */
final class BatchLimit {
  /*
   * Large batches save locks and splits, but run entries before smaller ones that their neighbours are
   * about to add. A share of the heap suits a broad front. It does not suit a search that follows a
   * thin trail of small keys, as A* does behind a wall: each step would drag a batch of far entries
   * along, and double the tasks. Such a trail shows as keys that arrive below what ran two batches
   * ago. The limit then halves, and otherwise it creeps back up.
   */

  /** Instead of a size: the batch follows the heap. */
  static final int ADAPTIVE = 0;

  private static final int LARGEST_ADAPTIVE = 256;

  /** Smaller batches saved no tasks, and a depth-first search would pay for them throughout. */
  private static final int SMALLEST_ADAPTIVE = 16;

  /** A batch is allocated at the start, however few entries there will be. */
  private static final int LARGEST_FIXED = 4096;

  private static final int HEAP_PER_BATCH = 3;

  private final boolean adaptive;
  private int limit;

  /** The greatest keys of the owner's last two batches. */
  private long lastEnd = Long.MIN_VALUE;

  private long endBeforeLast = Long.MIN_VALUE;

  BatchLimit(int batchSize) {
    adaptive = batchSize == ADAPTIVE;
    limit = adaptive ? LARGEST_ADAPTIVE : Math.min(batchSize, LARGEST_FIXED);
  }

  /** Returns a size that no batch exceeds. */
  int capacity() {
    return adaptive ? LARGEST_ADAPTIVE : limit;
  }

  int sizeFor(QuickHeap heap) {
    return adaptive ? Math.min(limit, 1 + heap.size() / HEAP_PER_BATCH) : limit;
  }

  /** The heap has received what the owner's last batch added. */
  void beforeRefill(QuickHeap heap) {
    if (adaptive) {
      limit =
          heap.front() < endBeforeLast
              ? Math.max(SMALLEST_ADAPTIVE, sizeFor(heap) / 2)
              : Math.min(LARGEST_ADAPTIVE, limit + limit / 4);
    }
  }

  /** The heap has just given the owner a batch, whose greatest key is now its front. */
  void afterRefill(QuickHeap heap) {
    endBeforeLast = lastEnd;
    lastEnd = heap.size() == 0 ? Long.MIN_VALUE : heap.front();
  }
}
