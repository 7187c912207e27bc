package io.concurrentpq.stress;

import static io.concurrentpq.stress.Linearizability.Call.call;

import io.concurrentpq.worklist.internal.OwnerAndThief;
import java.util.List;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/**
 * One steal beside the steps that an owner makes without its lock. A whole run has too many places
 * to switch threads for the model checker to find these windows.
 */
@Tag("model-checking")
class BacklogLincheckTest {

  @Test
  void aStealLosesAndDoublesNothing() {
    new Linearizability(Actual.class, Model.class)
        .scenario(
            List.of(call("open")),
            List.of(
                List.of(call("steal")),
                List.of(call("step"), call("add"), call("step"), call("step"))))
        .modelCheck();
  }

  public static final class Actual {
    private OwnerAndThief backlogs;

    public void open() {
      backlogs = new OwnerAndThief();
    }

    public void add() {
      backlogs.add(3);
    }

    public void step() {
      backlogs.step();
    }

    public void steal() {
      backlogs.steal();
    }

    public List<Long> drain() {
      return backlogs.finish();
    }
  }

  /** Who runs an entry is left open. */
  public static final class Model {
    public void open() {}

    public void add() {}

    public void step() {}

    public void steal() {}

    public List<Long> drain() {
      return List.of(0L, 1L, 2L, 3L);
    }
  }
}
