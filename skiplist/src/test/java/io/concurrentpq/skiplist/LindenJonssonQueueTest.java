package io.concurrentpq.skiplist;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.concurrentpq.ConcurrentPQ;
import io.concurrentpq.Consistency;
import io.concurrentpq.Entry;
import io.concurrentpq.contract.Overflow;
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
      IndexNode<Integer> severed = queue.headIndexes[level].next();
      int gone = (int) severed.node.key + 10;
      IntStream.range(0, gone).forEach(i -> queue.deleteMin());
      IndexNode<Integer> from =
          fromHead ? queue.headIndexes[level] : queue.headIndexes[level].next();
      from.setNext(severed);

      queue.insert(from.node.key + 1, -1);
      assertEquals(5_001 - gone, queue.deleteMin(new long[6_000], new Integer[6_000], 0, 6_000));
    }
  }

  @Test
  void smallerKeysBuildTowersWhicheverNodeWasDeletedLast() {
    for (int deleted = 1; deleted <= 60; deleted++) {
      LindenJonssonQueue<Integer> queue = LindenJonssonQueue.create();
      IntStream.range(0, 60).forEach(i -> queue.insert(1_000_000 + i, i));
      IntStream.range(0, deleted).forEach(i -> queue.deleteMin());
      IntStream.range(0, 2_000).forEach(i -> queue.insert(i, i));
      int towers = 0;
      for (IndexNode<Integer> index = queue.headIndexes[1].next();
          index != null;
          index = index.next()) {
        towers += index.node.key < 2_000 ? 1 : 0;
      }
      assertTrue(towers > 300, towers + " towers of about 500, after " + deleted + " deletes");
    }
  }

  @Test
  void anOverflowWhileATowerIsBuiltDoesNotStopTheCuts() {
    LindenJonssonQueue<Integer> queue = LindenJonssonQueue.builder().prefixBound(1).build();
    Integer value = 0;
    IntStream.range(0, 2_000).forEach(i -> queue.insert(i, value));
    Overflow overflow = new Overflow();
    Overflow.onSmallStack(
        index -> {
          for (int i = 0; i < 200; i++) {
            overflow.untilItFits(0, () -> queue.insert(0, value));
          }
        });
    assertEquals(2_200, queue.deleteMin(new long[2_201], new Integer[2_201], 0, 2_201));
    int prefix = 0;
    for (PrefixNode<?> node = queue.head; node != null; node = PrefixNode.target(node.bottom())) {
      prefix++;
    }
    assertTrue(prefix < 5, prefix + " nodes remain");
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
