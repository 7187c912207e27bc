package io.concurrentpq.worklist;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertNotNull;

import io.concurrentpq.ConcurrentPQ;
import io.concurrentpq.Consistency;
import io.concurrentpq.Entry;
import io.concurrentpq.contract.QueueContract;
import io.concurrentpq.contract.Threads;
import java.util.SplittableRandom;
import java.util.concurrent.atomic.AtomicBoolean;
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
  @SuppressWarnings("LockNotBeforeTry") // The test stands for a holder that has stalled.
  void aLockedShardIsNotTakenForEmpty() throws Exception {
    Shards<String> shards = new Shards<>(4);
    shards.get(2).insert(Long.MAX_VALUE, "only", true);
    shards.get(2).lock();
    Threads.Running<Entry<String>> scan = Threads.start(() -> shards.front(true)).parked();
    shards.get(2).unlock();
    assertEquals("only", scan.get().value());
  }

  @Test
  void aBetterShardThatEmptiesDuringAScanHidesNoOther() {
    Shards<String> shards = new Shards<>(32);
    shards.get(0).insert(9, "stays", true);
    AtomicBoolean scanning = new AtomicBoolean(true);
    Threads.run(
        2,
        index -> {
          for (int scans = 0; index == 0 && scans < 200_000; scans++) {
            assertNotNull(shards.front(false));
          }
          while (index == 1 && scanning.get()) {
            shards.get(1).insert(1, "passes", true);
            shards.get(1).front(true);
          }
          scanning.set(false);
        });
  }

  @Test
  void anEntryThatArrivesBehindAScanWhileOneAheadLeavesIsNoEmptiness() {
    Shards<String> shards = new Shards<>(32);
    shards.get(31).insert(1, "moves", true);
    AtomicBoolean scanning = new AtomicBoolean(true);
    Threads.run(
        2,
        index -> {
          for (int scans = 0; index == 0 && scans < 200_000; scans++) {
            assertNotNull(shards.front(false));
            assertFalse(shards.isEmpty());
          }
          for (int to = 0; index == 1 && scanning.get(); to = 31 - to) {
            shards.get(to).insert(1, "moves", true);
            shards.get(31 - to).front(true);
          }
          scanning.set(false);
        });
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
