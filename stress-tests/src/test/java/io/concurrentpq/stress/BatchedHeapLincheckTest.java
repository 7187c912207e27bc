package io.concurrentpq.stress;

import static io.concurrentpq.stress.Linearizability.Call.call;
import static io.concurrentpq.stress.Scenarios.deep;
import static io.concurrentpq.stress.Scenarios.nearlyEmpty;
import static io.concurrentpq.stress.Scenarios.withHandles;

import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.function.Function;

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
        // The same for a block that enters the tree whole.
        .scenario(
            flushDue(Subject.TINY_TOP_DOWN),
            List.of(
                List.of(call("insertTwo", 23, 1)), List.of(call("deleteTwo"), call("deleteTwo"))))
        .random(7, deep(Subject.TINY_TOP_DOWN), Scenarios::batch)
        .random(2, unsettled(Subject.TINY_TOP_DOWN), Scenarios::batch)
        .random(3, withHandles(Subject.TINY_TOP_DOWN), Scenarios::handle)
        .random(3, compacting(Subject.TINY_TOP_DOWN), Scenarios::handle)
        .random(2, nearlyEmpty(Subject.TINY_TOP_DOWN), Scenarios::single)
        .random(7, deep(Subject.TINY_BOTTOM_UP), Scenarios::batch)
        .random(1, withHandles(Subject.TINY_BOTTOM_UP), Scenarios::handle)
        .random(1, compacting(Subject.TINY_BOTTOM_UP), Scenarios::handle)
        .random(3, deep(Subject.TINY_LONG_VALUES), Scenarios::batch)
        // With nodes of four, a batch of two is a partial block.
        .random(2, deep(Subject.SMALL_LONG_VALUES), Scenarios::batch)
        .random(2, nearlyEmpty(Subject.TINY_LONG_VALUES), Scenarios::single);
  }

  /** An empty root, four levels, and a full buffer that holds the two smallest keys. */
  private static List<Linearizability.Call> flushDue(Subject subject) {
    return List.of(
        call("open", subject),
        call("prefill", 16),
        call("deleteTwo"),
        call("insert", 0),
        call("insert", 0));
  }

  /** The root has four entries, and the buffer has one that belongs among the last of them. */
  private static Function<Random, List<Linearizability.Call>> unsettled(Subject subject) {
    return random -> {
      List<Linearizability.Call> calls = new ArrayList<>(flushDue(subject));
      calls.addAll(List.of(call("peek"), call("insert", 1)));
      return calls;
    };
  }

  /** With nine live entries a compaction begins at the 51st dead one, so it is due or under way. */
  private static Function<Random, List<Linearizability.Call>> compacting(Subject subject) {
    return random ->
        List.of(
            call("open", subject),
            call("prefill", 6),
            call("addHandles"),
            call("cancelSome", random.nextInt(50, 55)));
  }
}
