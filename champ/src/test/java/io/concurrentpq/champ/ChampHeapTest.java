package io.concurrentpq.champ;

import io.concurrentpq.MutablePQ;
import io.concurrentpq.contract.MutableQueueContract;

class ChampHeapTest extends MutableQueueContract {

  @Override
  protected <V> MutablePQ<V> create() {
    return ChampHeap.create();
  }
}
