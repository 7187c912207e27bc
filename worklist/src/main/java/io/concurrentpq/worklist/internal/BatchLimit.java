package io.concurrentpq.worklist.internal;

/** Decides how many entries leave a pile together. The lock of the pile guards it. */
final class BatchLimit {
  /*
   * Large batches save locks and splits, but run entries before smaller ones that their neighbours are
   * about to add. A share of the pile suits a broad front. It does not suit a search that follows a
   * thin trail of small keys, as A* does behind a wall: each step would drag a batch of far entries
   * along, and double the tasks. Such a trail shows as keys that arrive below what ran two batches
   * ago. The limit then halves, and otherwise it creeps back up.
   */

  /** In place of a size: the batch follows the pile. */
  static final int ADAPTIVE = 0;

  private static final int LARGEST_ADAPTIVE = 256;

  /** Smaller batches saved no tasks, and a depth-first search would pay for them throughout. */
  private static final int SMALLEST_ADAPTIVE = 16;

  /** A batch is allocated at the start, however few entries there will be. */
  private static final int LARGEST_FIXED = 4096;

  private static final int PILE_PER_BATCH = 3;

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

  int sizeFor(Pile pile) {
    return adaptive ? Math.min(limit, 1 + pile.size() / PILE_PER_BATCH) : limit;
  }

  /** The pile has received what the owner's last batch added. */
  void beforeRefill(Pile pile) {
    if (adaptive) {
      limit =
          pile.front() < endBeforeLast
              ? Math.max(SMALLEST_ADAPTIVE, sizeFor(pile) / 2)
              : Math.min(LARGEST_ADAPTIVE, limit + limit / 4);
    }
  }

  /** The pile has just given the owner a batch, whose greatest key is now its front. */
  void afterRefill(Pile pile) {
    endBeforeLast = lastEnd;
    lastEnd = pile.size() == 0 ? Long.MIN_VALUE : pile.front();
  }
}
