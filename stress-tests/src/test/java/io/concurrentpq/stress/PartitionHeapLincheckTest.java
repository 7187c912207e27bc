package io.concurrentpq.stress;

import static io.concurrentpq.stress.Linearizability.Call.call;
import static io.concurrentpq.stress.Scenarios.deep;
import static io.concurrentpq.stress.Scenarios.nearlyEmpty;
import static io.concurrentpq.stress.Scenarios.withHandles;
import static io.concurrentpq.stress.Subject.TINY_PARTITION;

class PartitionHeapLincheckTest extends LincheckSuite {

  @Override
  Linearizability scenarios() {
    return Scenarios.ofQueues()
        .random(
            8,
            deep(TINY_PARTITION),
            random -> random.nextInt(4) == 0 ? call("deleteMax") : Scenarios.single(random))
        .random(8, withHandles(TINY_PARTITION), Scenarios::handle)
        .random(4, nearlyEmpty(TINY_PARTITION), Scenarios::single);
  }
}
