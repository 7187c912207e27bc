package io.concurrentpq.stress;

import io.concurrentpq.ConcurrentPQ;
import io.concurrentpq.bgpq.BatchedHeap;
import io.concurrentpq.bgpq.Insertion;
import io.concurrentpq.bgpq.LongBatchedHeap;
import io.concurrentpq.champ.ChampHeap;
import io.concurrentpq.champ.HuntHeap;

/** The queues under test, with settings that make rare paths common. */
public enum Subject {
  BGPQ,
  TINY_TOP_DOWN,
  TINY_BOTTOM_UP,
  TINY_LONG_VALUES,
  CHAMP,
  HUNT;

  ConcurrentPQ<Long> create() {
    return switch (this) {
      case BGPQ -> BatchedHeap.create();
      case TINY_TOP_DOWN ->
          BatchedHeap.builder().nodeCapacity(2).insertion(Insertion.TOP_DOWN).build();
      case TINY_BOTTOM_UP ->
          BatchedHeap.builder().nodeCapacity(2).insertion(Insertion.BOTTOM_UP).build();
      case TINY_LONG_VALUES -> new LongValues(LongBatchedHeap.builder().nodeCapacity(2).build());
      case CHAMP -> ChampHeap.create();
      case HUNT -> HuntHeap.create();
    };
  }
}
