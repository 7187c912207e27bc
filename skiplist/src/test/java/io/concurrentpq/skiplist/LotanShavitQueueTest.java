package io.concurrentpq.skiplist;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;

import io.concurrentpq.ConcurrentPQ;
import io.concurrentpq.Consistency;
import io.concurrentpq.contract.QueueContract;
import io.concurrentpq.contract.Threads;
import java.util.Arrays;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;

class LotanShavitQueueTest extends QueueContract {

  @Override
  protected <V> ConcurrentPQ<V> create() {
    return LotanShavitQueue.create();
  }

  @Override
  protected Consistency declared() {
    return Consistency.QUIESCENT;
  }

  @Test
  void isExactOnceQuiescent() {
    ConcurrentPQ<String> queue = create();
    Threads.run(
        8,
        index ->
            new SplittableRandom(index)
                .longs(10_000, 0, 50_000)
                .forEach(
                    key -> {
                      queue.insert(key, "value");
                      queue.insert(key / 2, "value");
                      queue.deleteMin();
                    }));
    long[] keys = new long[80_000];
    assertEquals(keys.length, queue.deleteMin(keys, new String[keys.length], 0, keys.length));
    assertArrayEquals(Arrays.stream(keys).sorted().toArray(), keys);
  }
}
