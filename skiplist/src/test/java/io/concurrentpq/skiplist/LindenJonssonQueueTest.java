package io.concurrentpq.skiplist;

import static org.junit.jupiter.api.Assertions.assertTrue;

import io.concurrentpq.ConcurrentPQ;
import io.concurrentpq.Consistency;
import io.concurrentpq.Entry;
import io.concurrentpq.contract.QueueContract;
import io.concurrentpq.contract.Threads;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class LindenJonssonQueueTest extends QueueContract {

  @Override
  protected <V> ConcurrentPQ<V> create() {
    return LindenJonssonQueue.create();
  }

  @Override
  protected Consistency declared() {
    return Consistency.LINEARIZABLE;
  }

  @Test
  void tiesKeepEachProducersOrder() {
    ConcurrentPQ<int[]> queue = create();
    Threads.run(
        4,
        index ->
            IntStream.range(0, 20_000).forEach(i -> queue.insert(i % 3, new int[] {index, i})));
    int[][] last = new int[3][4];
    for (Entry<int[]> entry = queue.deleteMin(); entry != null; entry = queue.deleteMin()) {
      int[] job = entry.value();
      assertTrue(job[1] >= last[(int) entry.key()][job[0]]);
      last[(int) entry.key()][job[0]] = job[1];
    }
  }
}
