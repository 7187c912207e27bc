package io.concurrentpq.worklist;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;

import io.concurrentpq.contract.Memory;
import java.lang.ref.WeakReference;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;

class StealingLoopTest extends StealingContract {

  StealingLoopTest() {
    super(true);
  }

  @Test
  void aLoopKeepsItsOwnCopyAndRunsAgain() throws InterruptedException {
    long[] keys = {2, 1};
    String[] values = {"b", "a"};
    StealingLoop<String> loop = StealingLoop.startingWith(keys, values).workers(1).batchSize(1);
    keys[0] = 0;
    values[0] = "changed";
    StringBuilder seen = new StringBuilder();
    loop.run((key, value, worker) -> seen.append(key).append(value));
    loop.run((key, value, worker) -> seen.append(key).append(value));
    assertEquals("1a2b1a2b", seen.toString());
  }

  @Test
  void nullValuesAreRefused() throws InterruptedException {
    assertThrows(NullPointerException.class, () -> StealingLoop.startingWith(0, null));
    assertThrows(
        NullPointerException.class,
        () -> StealingLoop.startingWith(new long[2], new String[] {"a", null}));
    long tasks =
        StealingLoop.startingWith(0, "a")
            .run(
                (key, value, worker) ->
                    assertThrows(NullPointerException.class, () -> worker.add(1, null)));
    assertEquals(1, tasks);
  }

  @Test
  void aRunLetsGoOfValuesThatHaveRunOrBeenDiscarded() throws InterruptedException {
    List<WeakReference<Object>> references = new ArrayList<>();
    long tasks =
        StealingLoop.<Object>startingWith(0, "first")
            .workers(1)
            .run(
                (key, value, worker) -> {
                  if (value.equals("first")) {
                    for (int i = 0; i < 3000; i++) {
                      Object added = new Object();
                      references.add(new WeakReference<>(added));
                      worker.add(i, added);
                    }
                    worker.discardFrom(2500);
                  } else if (key == 2499) {
                    worker.add(0, "next");
                  } else if (value.equals("next")) {
                    Memory.assertCollected(references);
                  }
                });
    assertEquals(2502, tasks);
  }
}
