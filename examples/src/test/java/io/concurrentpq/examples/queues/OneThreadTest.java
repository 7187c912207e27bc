package io.concurrentpq.examples.queues;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.util.ArrayList;
import java.util.List;
import java.util.PriorityQueue;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;

class OneThreadTest {
  private final SplittableRandom random = new SplittableRandom(1);
  private final PriorityQueue<Long> model = new PriorityQueue<>(List.of(0L));
  private int added;

  @Test
  void runsObjectsInExactOrder() {
    long tasks =
        new OneThread()
            .run(
                new long[] {0},
                new Long[] {0L},
                1,
                (key, value, worker) -> {
                  assertEquals(model.remove(), key);
                  assertEquals(key, value);
                  for (int i = random.nextInt(3); i >= 0 && added < 5000; i--, added++) {
                    long next = random.nextLong();
                    model.add(next);
                    worker.add(next, next);
                  }
                });
    assertEquals(5001, tasks);
  }

  @Test
  void runsNumbersUpToTheFirstDiscardedKey() {
    List<Long> ran = new ArrayList<>();
    new OneThread()
        .run(
            new long[] {3, 1, 4, 2},
            new long[] {30, 10, 40, 20},
            (key, value, worker) -> {
              worker.discardFrom(key + 2);
              ran.add(value);
            });
    assertEquals(List.of(10L, 20L), ran);
  }
}
