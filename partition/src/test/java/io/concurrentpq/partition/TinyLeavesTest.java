package io.concurrentpq.partition;

import io.concurrentpq.MutablePQ;
import io.concurrentpq.contract.MutableQueueContract;
import io.concurrentpq.partition.internal.KeyedPartition;

/** With leaves this short, the contract's small cases split, merge and buffer all the time. */
class TinyLeavesTest extends MutableQueueContract {

  @Override
  protected <V> MutablePQ<V> create() {
    return new PartitionHeap<>(new KeyedPartition<>(32, 1));
  }
}
