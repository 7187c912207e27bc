package io.concurrentpq.worklist;

import static org.junit.jupiter.api.Assertions.assertEquals;

import io.concurrentpq.ConcurrentPQ;
import io.concurrentpq.Entry;
import java.util.PriorityQueue;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;

/**
 * With one sub-queue nothing is relaxed, so this checks the order of a shard's buffers and heap.
 */
class SingleShardTest {

  @Test
  void aShardIsAnExactQueue() {
    ConcurrentPQ<Long> queue = SnugQueue.builder().threads(1).build();
    PriorityQueue<Long> model = new PriorityQueue<>();
    SplittableRandom random = new SplittableRandom(1);
    for (int step = 0; step < 400_000; step++) {
      if (random.nextInt(10) < (step / 50_000 % 2 == 0 ? 7 : 3)) {
        long key = random.nextInt(4) == 0 ? random.nextLong() : random.nextInt(99) - step;
        queue.insert(key, key);
        model.add(key);
      } else {
        Long key = model.poll();
        assertEquals(key == null ? null : new Entry<>(key, key), queue.deleteMin());
      }
    }
  }
}
