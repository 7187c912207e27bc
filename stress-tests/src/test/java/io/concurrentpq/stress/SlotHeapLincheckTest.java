package io.concurrentpq.stress;

import static io.concurrentpq.stress.Linearizability.Call.call;
import static io.concurrentpq.stress.Scenarios.deep;
import static io.concurrentpq.stress.Scenarios.nearlyEmpty;
import static io.concurrentpq.stress.Scenarios.withHandles;

import java.util.List;

class SlotHeapLincheckTest extends LincheckSuite {

  @Override
  Linearizability scenarios() {
    return Scenarios.ofQueues()
        // As published, CHAMP livelocks on one delete beside one lowered key.
        .scenario(
            List.of(call("open", Subject.CHAMP), call("prefill", 4), call("addHandles")),
            List.of(List.of(call("deleteMin")), List.of(call("changeKey", 2, 0))))
        .random(24, withHandles(Subject.CHAMP), Scenarios::handle)
        .random(4, nearlyEmpty(Subject.CHAMP), Scenarios::single)
        .random(8, deep(Subject.HUNT), Scenarios::single)
        .random(6, nearlyEmpty(Subject.HUNT), Scenarios::single);
  }
}
