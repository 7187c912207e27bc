package io.concurrentpq.worklist;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNotNull;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.concurrentpq.ConcurrentPQ;
import io.concurrentpq.Consistency;
import io.concurrentpq.contract.QueueContract;
import io.concurrentpq.internal.ThreadCells;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class SnugQueueTest extends QueueContract {

  @Override
  protected <V> ConcurrentPQ<V> create() {
    return SnugQueue.builder().threads(3).build();
  }

  @Override
  protected Consistency declared() {
    return Consistency.RELAXED;
  }

  @Test
  void relaxationFallsWithoutCollisionsAndRisesWithThem() {
    SnugQueue<String> queue = SnugQueue.builder().threads(8).build();
    Relaxation relaxation = queue.unit().relaxation;
    assertEquals(8, relaxation.count());
    hold(queue);
    assertEquals(1, relaxation.count());

    // Six other workers sit on the best heads.
    List<Integer> others =
        IntStream.range(0, 8).filter(shard -> shard != queue.home()).limit(6).boxed().toList();
    for (int shard : others) {
      queue.shards.get(shard).insert(-1, "contended", true);
      queue.shards.get(shard).lock();
    }
    hold(queue);
    assertTrue(relaxation.count() >= 6, "R is " + relaxation.count());

    others.forEach(shard -> queue.shards.get(shard).unlock());
    hold(queue);
    assertEquals(1, relaxation.count());
  }

  private static void hold(SnugQueue<String> queue) {
    for (int i = 0; i < 20 * Relaxation.WINDOW; i++) {
      queue.insert(i, "own");
      assertNotNull(queue.deleteMin());
    }
  }

  @Test
  void aPhaseIsOneScanFourReusesAndFourLocalPicks() {
    Shards<Integer> shards = new Shards<>(6);
    for (int i = 0; i < 60; i++) {
      // The home shard, 0, has the worst keys.
      shards.get(i % 6).insert(i % 6 == 0 ? 100 + i : i, i % 6, true);
    }
    PickHead<Integer> unit = new PickHead<>(shards, 0);
    while (unit.relaxation.count() > 1) {
      unit.relaxation.recordGlobalPick(false);
      unit.relaxation.tick();
    }
    ThreadCells cells = new ThreadCells(1);
    assertEquals(
        List.of(1, 2, 3, 4, 5, 0, 0, 0, 0, 1),
        Stream.generate(() -> unit.pick(cells).value()).limit(10).toList());
  }
}
