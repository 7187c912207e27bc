package io.concurrentpq.stress;

import io.concurrentpq.ConcurrentPQ;
import io.concurrentpq.bgpq.BatchedHeap;
import io.concurrentpq.bgpq.Insertion;
import io.concurrentpq.bgpq.LongBatchedHeap;
import io.concurrentpq.champ.ChampHeap;
import io.concurrentpq.champ.HuntHeap;
import io.concurrentpq.partition.PartitionHeap;
import io.concurrentpq.partition.TinyLeaves;
import io.concurrentpq.skiplist.LindenJonssonQueue;
import io.concurrentpq.skiplist.LotanShavitQueue;
import io.concurrentpq.skiplist.SprayList;
import io.concurrentpq.worklist.MultiQueue;
import io.concurrentpq.worklist.SnugQueue;

/** The queues under test, with settings that make rare paths common. */
public enum Subject {
  BGPQ,
  TINY_TOP_DOWN,
  TINY_BOTTOM_UP,
  TINY_LONG_VALUES,
  SMALL_LONG_VALUES,
  PARTITION,
  TINY_PARTITION,
  CHAMP,
  HUNT,
  LINDEN_JONSSON,
  EAGER_LINDEN_JONSSON,
  LOTAN_SHAVIT,
  SPRAYLIST,
  MULTIQUEUE,
  UNSTICKY_MULTIQUEUE,
  SNUG;

  /** Static, because Lincheck does not instrument what it reaches through an enum's own methods. */
  static ConcurrentPQ<Long> create(Subject subject) {
    return switch (subject) {
      case BGPQ -> BatchedHeap.create();
      case TINY_TOP_DOWN ->
          BatchedHeap.builder().nodeCapacity(2).insertion(Insertion.TOP_DOWN).build();
      case TINY_BOTTOM_UP ->
          BatchedHeap.builder().nodeCapacity(2).insertion(Insertion.BOTTOM_UP).build();
      case TINY_LONG_VALUES -> new LongValues(LongBatchedHeap.builder().nodeCapacity(2).build());
      case SMALL_LONG_VALUES -> new LongValues(LongBatchedHeap.builder().nodeCapacity(4).build());
      case LINDEN_JONSSON -> LindenJonssonQueue.create();
      case EAGER_LINDEN_JONSSON -> LindenJonssonQueue.builder().prefixBound(1).build();
      case LOTAN_SHAVIT -> LotanShavitQueue.create();
      case SPRAYLIST -> SprayList.builder().threads(8).build();
      case MULTIQUEUE -> MultiQueue.builder().threads(4).build();
      case UNSTICKY_MULTIQUEUE -> MultiQueue.builder().threads(4).stickiness(1).build();
      case SNUG -> SnugQueue.builder().threads(8).build();
      case PARTITION -> PartitionHeap.create();
      case TINY_PARTITION -> TinyLeaves.heap();
      case CHAMP -> ChampHeap.create();
      case HUNT -> HuntHeap.create();
    };
  }
}
