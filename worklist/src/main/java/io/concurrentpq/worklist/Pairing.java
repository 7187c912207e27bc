package io.concurrentpq.worklist;

import io.concurrentpq.internal.Headroom;
import io.concurrentpq.internal.ThreadCells;
import java.util.concurrent.atomic.AtomicLongArray;

/**
 * Deals the shards out in pairs, so that sticky threads keep out of each other's way. Threads trade
 * shards by swapping two places, which keeps the deal a permutation.
 */
final class Pairing {

  /** A pair to a cache line. A place holds its shard, inverted while its owner is swapping it. */
  private final AtomicLongArray places;

  Pairing(int pairs) {
    places = new AtomicLongArray((pairs + 1) * ThreadCells.STRIDE);
    for (int place = 0; place < 2 * pairs; place++) {
      places.set(index(place), place);
    }
    // Links the calls, which could fail in mid-swap when the heap is full.
    trySwap(0, 0);
  }

  /** Pair {@code p} has places {@code 2p} and {@code 2p + 1}. */
  int shardAt(int place) {
    int shard = (int) places.getOpaque(index(place));
    return shard < 0 ? ~shard : shard;
  }

  /** Swaps the shards of two places, unless another swap is using one of them. */
  void trySwap(int own, int other) {
    // A swap that stopped half way would drop a shard from the deal.
    Headroom.shallow();
    long mine = places.get(index(own));
    if (mine >= 0 && places.compareAndSet(index(own), mine, ~mine)) {
      long theirs = places.get(index(other));
      boolean swapped = theirs >= 0 && places.compareAndSet(index(other), theirs, mine);
      places.setRelease(index(own), swapped ? theirs : mine);
    }
  }

  private static int index(int place) {
    return (place / 2 + 1) * ThreadCells.STRIDE + place % 2;
  }
}
