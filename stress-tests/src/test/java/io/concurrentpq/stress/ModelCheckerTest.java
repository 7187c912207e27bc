package io.concurrentpq.stress;

import static io.concurrentpq.stress.Linearizability.Call.call;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.List;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * A model checker that never switches threads passes everything, so this gives it a race to find.
 */
@Tag("model-checking")
class ModelCheckerTest {

  /** Reached as the queues are: through an enum, from a scenario's first call. */
  public enum Factory {
    RACY;

    static Counter create(Factory unusedKind) {
      return new Counter();
    }
  }

  static final class Counter {
    private int count;

    /** The loop is as long as a pass over a skip list's levels, and looks like a wait. */
    int next() {
      int seen = 0;
      for (int i = 0; i < 16; i++) {
        seen = Math.max(seen, count);
      }
      count = seen + 1;
      return count;
    }
  }

  public static final class Counting {
    private Counter counter;

    public void open(Factory factory) {
      counter = Factory.create(factory);
    }

    public void openUntracked(Factory factory) {
      untrackedOpen(factory);
    }

    private void untrackedOpen(Factory factory) {
      counter = Factory.create(factory);
      Linearizability.instrumentAllOf(counter);
    }

    public int next() {
      return counter.next();
    }

    public int drain() {
      return counter.next();
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"open", "openUntracked"})
  void findsARaceInsideTheSubject(String setUp) {
    Linearizability check =
        new Linearizability(Counting.class, Counting.class)
            .scenario(
                List.of(call(setUp, Factory.RACY)),
                List.of(List.of(call("next")), List.of(call("next"))));
    assertTrue(
        assertThrows(AssertionError.class, check::modelCheck)
            .getMessage()
            .contains("Invalid execution results"));
  }
}
