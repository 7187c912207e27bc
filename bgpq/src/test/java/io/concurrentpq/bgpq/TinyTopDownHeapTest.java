package io.concurrentpq.bgpq;

import io.concurrentpq.MutablePQ;
import io.concurrentpq.contract.MutableQueueContract;

/** Nodes of two entries make a deep tree and send every other call through it. */
class TinyTopDownHeapTest extends MutableQueueContract {

  @Override
  protected <V> MutablePQ<V> create() {
    return BatchedHeap.builder().nodeCapacity(2).insertion(Insertion.TOP_DOWN).build();
  }
}
