package io.concurrentpq.worklist;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;

import io.concurrentpq.ConcurrentPQ;
import io.concurrentpq.Consistency;
import io.concurrentpq.Entry;
import io.concurrentpq.contract.QueueContract;
import io.concurrentpq.contract.Threads;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class MultiQueueTest extends QueueContract {

  @Override
  protected <V> ConcurrentPQ<V> create() {
    return MultiQueue.builder().threads(3).build();
  }

  @Override
  protected Consistency declared() {
    return Consistency.RELAXED;
  }

  @Test
  void aLockedShardIsNotTakenForEmpty() throws Exception {
    Shards<String> shards = new Shards<>(4);
    shards.lock(2).lock();
    shards.insertAndUnlock(2, Long.MAX_VALUE, "only");
    shards.lock(2).lock();
    Threads.Running<Entry<String>> scan = Threads.start(() -> shards.front(true)).parked();
    shards.lock(2).unlock();
    assertEquals("only", scan.get().value());
  }

  @Test
  void racingSwapsKeepEveryShardDealt() {
    Pairing pairing = new Pairing(3);
    Threads.run(
        4,
        index ->
            new SplittableRandom(index)
                .ints(200_000, 0, 36)
                .forEach(i -> pairing.trySwap(i / 6, i % 6)));
    assertArrayEquals(
        IntStream.range(0, 6).toArray(),
        IntStream.range(0, 6).map(pairing::shardAt).sorted().toArray());
  }
}
