package io.concurrentpq.skiplist;

import io.concurrentpq.ConcurrentPQ;
import io.concurrentpq.Consistency;
import io.concurrentpq.contract.QueueContract;

class LotanShavitQueueTest extends QueueContract {

  @Override
  protected <V> ConcurrentPQ<V> create() {
    return LotanShavitQueue.create();
  }

  @Override
  protected Consistency declared() {
    return Consistency.QUIESCENT;
  }
}
