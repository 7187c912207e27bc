package io.concurrentpq.bgpq;

import io.concurrentpq.MutablePQ;
import io.concurrentpq.contract.MutableQueueContract;

class SmallBottomUpHeapTest extends MutableQueueContract {

  @Override
  protected <V> MutablePQ<V> create() {
    return BatchedHeap.builder().nodeCapacity(8).insertion(Insertion.BOTTOM_UP).build();
  }
}
