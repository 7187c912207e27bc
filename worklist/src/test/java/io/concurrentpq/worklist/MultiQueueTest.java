package io.concurrentpq.worklist;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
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
  void aBetterShardThatEmptiesDuringAScanHidesNoOther() {
    Shards<String> shards = new Shards<>(32);
    shards.lock(0).lock();
    shards.insertAndUnlock(0, 9, "stays");
    AtomicBoolean scanning = new AtomicBoolean(true);
    Threads.run(
        2,
        index -> {
          for (int scans = 0; index == 0 && scans < 200_000; scans++) {
            assertNotNull(shards.front(false));
          }
          while (index == 1 && scanning.get()) {
            shards.lock(1).lock();
            shards.insertAndUnlock(1, 1, "passes");
            shards.lock(1).lock();
            shards.frontAndUnlock(1, true);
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
