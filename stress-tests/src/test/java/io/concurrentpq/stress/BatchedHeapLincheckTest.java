package io.concurrentpq.stress;

import static io.concurrentpq.stress.Scenarios.deep;
import static io.concurrentpq.stress.Scenarios.nearlyEmpty;
import static io.concurrentpq.stress.Scenarios.withHandles;

class BatchedHeapLincheckTest extends LincheckSuite {

  @Override
  Linearizability scenarios() {
    return Scenarios.ofQueues()
        .random(16, deep(Subject.TINY_TOP_DOWN), Scenarios::batch)
        .random(6, withHandles(Subject.TINY_TOP_DOWN), Scenarios::handle)
        .random(2, nearlyEmpty(Subject.TINY_TOP_DOWN), Scenarios::single)
        .random(16, deep(Subject.TINY_BOTTOM_UP), Scenarios::batch)
        .random(2, withHandles(Subject.TINY_BOTTOM_UP), Scenarios::handle)
        .random(4, deep(Subject.TINY_LONG_VALUES), Scenarios::batch)
        .random(2, nearlyEmpty(Subject.TINY_LONG_VALUES), Scenarios::single);
  }
}
