package io.concurrentpq.worklist;

import io.concurrentpq.internal.ThreadCells;
import java.util.concurrent.atomic.AtomicLongArray;

/**
 * Assigns the shards to threads in disjoint pairs, so that threads rarely contend. Threads trade
 * shards by swapping two positions, so each shard is always in exactly one pair.
 */
final class Pairing {

  /**
   * Each pair has its own cache line. A position holds the index of its shard, or the complement of
   * that index during a swap.
   */
  private final AtomicLongArray positions;

  Pairing(int pairs) {
    positions = new AtomicLongArray((pairs + 1) * ThreadCells.STRIDE);
    for (int position = 0; position < 2 * pairs; position++) {
      positions.set(index(position), position);
    }
    // Links the calls, which could fail in mid-swap when the heap is full.
    trySwap(0, 0);
  }

  /** Pair {@code p} has positions {@code 2p} and {@code 2p + 1}. */
  int shardAt(int position) {
    int shard = (int) positions.getOpaque(index(position));
    return shard < 0 ? ~shard : shard;
  }

  /** Swaps the shards of two positions, unless another swap is using one of them. */
  void trySwap(int own, int other) {
    long mine = positions.get(index(own));
    if (mine >= 0 && positions.compareAndSet(index(own), mine, ~mine)) {
      long theirs = positions.get(index(other));
      boolean swapped = theirs >= 0 && positions.compareAndSet(index(other), theirs, mine);
      positions.setRelease(index(own), swapped ? theirs : mine);
    }
  }

  private static int index(int position) {
    return (position / 2 + 1) * ThreadCells.STRIDE + position % 2;
  }
}
