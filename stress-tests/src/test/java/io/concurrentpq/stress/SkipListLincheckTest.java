package io.concurrentpq.stress;

import static io.concurrentpq.stress.Linearizability.Call.call;
import static io.concurrentpq.stress.Scenarios.deep;
import static io.concurrentpq.stress.Scenarios.nearlyEmpty;

import io.concurrentpq.stress.Linearizability.Call;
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
    // The other two promise no order, so they are checked for progress and for losing nothing.
    for (Subject subject : List.of(Subject.LOTAN_SHAVIT, Subject.SPRAYLIST)) {
      check.random(
          3,
          random -> List.of(call("open", subject), call("prefillTied", 6)),
          SkipListLincheckTest::tied);
    }
    return check;
  }

  private static Call tied(Random random) {
    return random.nextBoolean() ? call("insert", 1) : call("deleteMin");
  }
}
