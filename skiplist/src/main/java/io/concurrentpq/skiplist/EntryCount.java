package io.concurrentpq.skiplist;

import io.concurrentpq.internal.Checks;
import io.concurrentpq.internal.ThreadCells;

/** Counts a list's entries without a shared counter, and keeps them within the limit. */
final class EntryCount {
  private static final int COUNT = 1;
  private static final int SAMPLE_MASK = 1023;

  private final ThreadCells cells;
  private final int limit;
  private volatile boolean full;

  EntryCount(ThreadCells cells, int limit) {
    this.cells = cells;
    this.limit = limit;
    // Links the call, which needs memory, before any entry depends on it.
    add(cells.mine(), 0);
  }

  EntryCount(ThreadCells cells) {
    this(cells, Checks.MAX_ENTRIES);
  }

  /**
   * Rejects an insert past the limit. Summing the cells is slow, so only a sample of inserts does.
   */
  void admit(int cell) {
    if (full || (cells.random(cell) & SAMPLE_MASK) == 0) {
      boolean reached = size() >= limit;
      if (full != reached) {
        full = reached;
      }
      if (reached) {
        throw new IllegalStateException("cannot add an entry: the limit is " + limit);
      }
    }
  }

  void add(int cell, int entries) {
    cells.add(cell, COUNT, entries);
  }

  int size() {
    return (int) Math.max(0, cells.sum(COUNT));
  }
}
