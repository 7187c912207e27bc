package consumer;

import io.concurrentpq.ConcurrentPQ;
import io.concurrentpq.bgpq.BatchedHeap;
import io.concurrentpq.blocking.DelayPQ;
import io.concurrentpq.champ.ChampHeap;
import io.concurrentpq.fair.FairExecutor;
import io.concurrentpq.partition.PartitionHeap;
import io.concurrentpq.skiplist.LindenJonssonQueue;
import io.concurrentpq.testing.ManualScheduler;
import io.concurrentpq.worklist.SnugQueue;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;

/** Sorts with a queue of each module, runs the README's snippets, and prints the kernel. */
public final class Main {

  public static void main(String[] args) throws Exception {
    BatchedHeap<Integer> batched = BatchedHeap.create();
    List<ConcurrentPQ<Integer>> queues =
        List.of(
            batched,
            PartitionHeap.create(),
            ChampHeap.create(),
            LindenJonssonQueue.create(),
            SnugQueue.builder().threads(1).build());
    for (ConcurrentPQ<Integer> queue : queues) {
      for (int i = 0; i < 5000; i++) {
        queue.insert(i * 7919 % 5000, i);
      }
      for (int key = 0; key < 5000; key++) {
        if (queue.deleteMin().key() != key) {
          throw new AssertionError(queue + " is out of order at " + key);
        }
      }
    }
    DelayPQ<Long> due = DelayPQ.<Long>dueAt(time -> time).build();
    due.put(System.nanoTime() + 1_000_000);
    due.take();
    ManualScheduler time = new ManualScheduler();
    Future<Long> tomorrow = time.schedule(time::nanoTime, 1, TimeUnit.DAYS);
    time.advanceToNext();
    if (tomorrow.get() != TimeUnit.DAYS.toNanos(1)) {
      throw new AssertionError("the timer ran at " + tomorrow.get());
    }
    try (FairExecutor<String> fair = FairExecutor.<String>builder().build()) {
      fair.hold("key", Duration.ofMillis(1));
      fair.submit("key", () -> "ran").get();
    }
    Snippets.run();
    System.out.println(batched.kernel());
  }
}
