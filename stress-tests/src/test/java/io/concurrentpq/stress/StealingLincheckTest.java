package io.concurrentpq.stress;

import static io.concurrentpq.stress.Linearizability.Call.call;

import io.concurrentpq.worklist.internal.TreeRun;
import java.util.Collections;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/**
 * Each thread is one worker of a whole run. Whenever one leaves, every entry must have run once: no
 * steal lost or doubled one, and the run did not end early. One that never ends fails as a hang.
 */
@Tag("model-checking")
class StealingLincheckTest {

  @Test
  @Tag("soak")
  void aThiefMeetsTheOwnerAtItsBatchAndItsBuffer() {
    check(2, 4, 3, 5);
  }

  @Test
  void aRunEndsWhileEntriesPassBetweenWorkers() {
    check(2, 1, 1, 3);
  }

  @Test
  @Tag("soak")
  void twoThievesMeet() {
    check(3, 2, 2, 6);
  }

  private static void check(int workers, int batchSize, int roots, int nodes) {
    new Linearizability(Actual.class, Model.class)
        .scenario(
            List.of(call("open", workers, batchSize, roots, nodes)),
            IntStream.range(0, workers).mapToObj(index -> List.of(call("work", index))).toList())
        .modelCheck();
  }

  public static final class Actual {
    private TreeRun run;

    public void open(int workers, int batchSize, int roots, int nodes) {
      run = new TreeRun(workers, batchSize, roots, nodes);
    }

    public List<Integer> work(int index) {
      return run.work(index);
    }

    public List<Integer> drain() {
      return run.runs();
    }
  }

  public static final class Model {
    private int nodes;

    public void open(int workers, int batchSize, int roots, int nodes) {
      this.nodes = nodes;
    }

    public List<Integer> work(int index) {
      return drain();
    }

    public List<Integer> drain() {
      return Collections.nCopies(nodes, 1);
    }
  }
}
