package io.concurrentpq.worklist;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.sun.management.ThreadMXBean;
import java.lang.management.ManagementFactory;
import org.junit.jupiter.api.Test;

class LongStealingLoopTest extends StealingContract {

  LongStealingLoopTest() {
    super(false);
  }

  @Test
  void allocatesNothingForAnEntry() throws InterruptedException {
    ThreadMXBean memory = (ThreadMXBean) ManagementFactory.getThreadMXBean();
    LongStealingLoop loop =
        LongStealingLoop.startingWith(new long[1000], new long[1000]).workers(1);
    LongStealingLoop.Task task =
        (key, generation, worker) -> {
          if (generation < 999) {
            worker.add(key + 1, generation + 1);
          }
        };
    loop.run(task);
    long before = memory.getCurrentThreadAllocatedBytes();
    long tasks = loop.run(task);
    long bytes = memory.getCurrentThreadAllocatedBytes() - before;
    assertEquals(1_000_000, tasks);
    assertTrue(bytes < tasks / 8, bytes + " bytes");
  }
}
