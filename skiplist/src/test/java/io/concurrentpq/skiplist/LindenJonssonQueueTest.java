package io.concurrentpq.skiplist;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.concurrentpq.ConcurrentPQ;
import io.concurrentpq.Consistency;
import io.concurrentpq.Entry;
import io.concurrentpq.contract.QueueContract;
import io.concurrentpq.contract.Threads;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class LindenJonssonQueueTest extends QueueContract {

  @Override
  protected <V> ConcurrentPQ<V> create() {
    return LindenJonssonQueue.create();
  }

  @Override
  protected Consistency declared() {
    return Consistency.LINEARIZABLE;
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void anUpperLinkToASeveredNodeHangsNoCall(boolean fromHead) {
    for (int level = 1; level < 4; level++) {
      LindenJonssonQueue<Integer> queue = LindenJonssonQueue.builder().prefixBound(1).build();
      IntStream.range(0, 5_000).forEach(i -> queue.insert(i, i));
      PrefixNode<Integer> severed = queue.head.next(level);
      int gone = (int) severed.key + 10;
      IntStream.range(0, gone).forEach(i -> queue.deleteMin());
      PrefixNode<Integer> from = fromHead ? queue.head : queue.head.next(level);
      from.initNext(level, severed);

      queue.insert(from.key + 1, -1);
      assertEquals(5_001 - gone, queue.deleteMin(new long[6_000], new Integer[6_000], 0, 6_000));
    }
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
