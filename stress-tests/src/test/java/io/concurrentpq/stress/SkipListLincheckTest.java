package io.concurrentpq.stress;

import static io.concurrentpq.stress.Linearizability.Call.call;
import static io.concurrentpq.stress.Scenarios.deep;
import static io.concurrentpq.stress.Scenarios.nearlyEmpty;

import io.concurrentpq.stress.Linearizability.Call;
import java.util.Collections;
import java.util.List;
import java.util.Random;

class SkipListLincheckTest extends LincheckSuite {

  @Override
  Linearizability scenarios() {
    Linearizability check =
        Scenarios.ofQueues()
            .obstructionFree()
            .random(9, deep(Subject.EAGER_LINDEN_JONSSON), Scenarios::single)
            .random(3, nearlyEmpty(Subject.EAGER_LINDEN_JONSSON), Scenarios::single);
    // Each entry advances the first thread's random numbers, so some inserts build a tower.
    for (int entries = 1; entries <= 12; entries++) {
      check.scenario(
          List.of(call("open", Subject.EAGER_LINDEN_JONSSON), call("prefill", entries)),
          raceAtTheFront(0, entries));
    }
    // The deletes cut off the node on which the first call has stalled.
    for (Call stalled : List.of(call("deleteMin"), call("peek"), call("insert", 0))) {
      check.scenario(
          List.of(
              call("open", Subject.EAGER_LINDEN_JONSSON), call("prefill", 8), call("deleteMin")),
          List.of(List.of(stalled), Collections.nCopies(4, call("deleteMin"))));
    }
    // These two promise no order, so they are checked for progress and for losing nothing.
    for (Subject subject : List.of(Subject.LOTAN_SHAVIT, Subject.SPRAYLIST)) {
      check.random(
          3,
          random -> List.of(call("open", subject), call("prefillTied", 6)),
          SkipListLincheckTest::tied);
      for (int entries = 3; entries <= 6; entries++) {
        check.scenario(
            List.of(call("open", subject), call("prefillTied", entries)),
            raceAtTheFront(1, entries));
      }
    }
    return check;
  }

  /** Random keys seldom meet at one link. Here an insert stalls among deletes and its twin. */
  private static List<List<Call>> raceAtTheFront(int key, int variant) {
    Call insert = call("insert", key);
    Call delete = call("deleteMin");
    return List.of(
        List.of(insert),
        variant % 2 == 0 ? List.of(delete, delete, insert) : List.of(insert, delete, delete));
  }

  private static Call tied(Random random) {
    return random.nextBoolean() ? call("insert", 1) : call("deleteMin");
  }
}
