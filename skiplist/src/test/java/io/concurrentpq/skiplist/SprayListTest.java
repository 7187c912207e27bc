package io.concurrentpq.skiplist;

import io.concurrentpq.ConcurrentPQ;
import io.concurrentpq.Consistency;
import io.concurrentpq.contract.QueueContract;

class SprayListTest extends QueueContract {

  @Override
  protected <V> ConcurrentPQ<V> create() {
    return SprayList.builder().threads(8).build();
  }

  @Override
  protected Consistency declared() {
    return Consistency.RELAXED;
  }
}
