package io.concurrentpq.stress.ordering;

import io.concurrentpq.ConcurrentPQ;
import io.concurrentpq.Entry;
import io.concurrentpq.bgpq.BatchedHeap;
import io.concurrentpq.bgpq.Insertion;
import java.util.Objects;
import java.util.stream.Stream;

/** Set-ups and read-outs for the jcstress tests. Each value is its entry's key. */
final class Heaps {

  private Heaps() {}

  static <Q extends ConcurrentPQ<Long>> Q filled(Q queue, long... keys) {
    for (long key : keys) {
      queue.insert(key, key);
    }
    return queue;
  }

  static ConcurrentPQ<Long> aboutToFlushAndRefill(Insertion insertion) {
    ConcurrentPQ<Long> queue =
        filled(
            BatchedHeap.builder().nodeCapacity(2).insertion(insertion).build(),
            10,
            20,
            40,
            50,
            60,
            70,
            80,
            90,
            85,
            30);
    queue.deleteMin();
    queue.deleteMin();
    return queue;
  }

  static String drain(ConcurrentPQ<Long> queue) {
    return Stream.generate(queue::deleteMin)
        .takeWhile(Objects::nonNull)
        .map(Entry::value)
        .toList()
        .toString();
  }
}
