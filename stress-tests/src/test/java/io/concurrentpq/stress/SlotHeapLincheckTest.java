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
        // The second insert lands under the first, which must settle before it is a measure.
        .scenario(
            underAClimber(Subject.CHAMP),
            List.of(
                List.of(call("insert", 0)),
                List.of(
                    call("insert", 9), call("insert", 1), call("deleteMin"), call("deleteMin"))))
        .scenario(
            underAClimber(Subject.HUNT),
            List.of(
                List.of(call("insert", 0)),
                List.of(
                    call("insert", 9), call("insert", 1), call("deleteMin"), call("deleteMin"))))
        .random(18, withHandles(Subject.CHAMP), Scenarios::handle)
        .random(4, nearlyEmpty(Subject.CHAMP), Scenarios::single)
        .random(8, deep(Subject.HUNT), Scenarios::single)
        .random(6, nearlyEmpty(Subject.HUNT), Scenarios::single);
  }

  private static List<Linearizability.Call> underAClimber(Subject subject) {
    return List.of(call("open", subject), call("insert", 5));
  }
}
