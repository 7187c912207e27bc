package io.concurrentpq.stress;

import static io.concurrentpq.stress.Linearizability.Call.call;
import static io.concurrentpq.stress.Scenarios.deep;
import static io.concurrentpq.stress.Scenarios.nearlyEmpty;
import static io.concurrentpq.stress.Scenarios.withHandles;

import java.util.List;

class BatchedHeapLincheckTest extends LincheckSuite {

  @Override
  Linearizability scenarios() {
    return Scenarios.ofQueues()
        // A flush of small keys, chased down the tree by a second flush and by refills.
        .scenario(
            flushDue(Subject.TINY_TOP_DOWN),
            List.of(
                List.of(call("insert", 23)),
                List.of(call("insertTwo", 22, 22), call("deleteTwo"), call("deleteTwo"))))
        // A refill that needs the very batch in flight: the hand-off, or the wait for a climber.
        .scenario(
            flushDue(Subject.TINY_TOP_DOWN),
            List.of(List.of(call("insert", 23)), List.of(call("deleteTwo"))))
        .scenario(
            flushDue(Subject.TINY_BOTTOM_UP),
            List.of(List.of(call("insert", 23)), List.of(call("deleteTwo"))))
        .random(9, deep(Subject.TINY_TOP_DOWN), Scenarios::batch)
        .random(6, withHandles(Subject.TINY_TOP_DOWN), Scenarios::handle)
        .random(2, nearlyEmpty(Subject.TINY_TOP_DOWN), Scenarios::single)
        .random(9, deep(Subject.TINY_BOTTOM_UP), Scenarios::batch)
        .random(2, withHandles(Subject.TINY_BOTTOM_UP), Scenarios::handle)
        .random(4, deep(Subject.TINY_LONG_VALUES), Scenarios::batch)
        .random(2, nearlyEmpty(Subject.TINY_LONG_VALUES), Scenarios::single);
  }

  /** An empty root, four levels, and a full buffer that holds the two smallest keys. */
  private static List<Linearizability.Call> flushDue(Subject subject) {
    return List.of(
        call("open", subject), call("prefill", 16), call("deleteTwo"), call("insertTwo", 0, 0));
  }
}
