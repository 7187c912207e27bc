package io.concurrentpq.benchmarks.queues;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.concurrentpq.ConcurrentPQ;
import io.concurrentpq.bgpq.BatchedHeap;
import io.concurrentpq.examples.queues.QueueKind;
import io.concurrentpq.worklist.MultiQueue;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

class RankErrorTest {

  @ParameterizedTest
  @ValueSource(ints = {2, 4, 32, 256})
  void theMultiQueueKeepsToItsFormula(int workers) throws InterruptedException {
    ConcurrentPQ<Object> queue = MultiQueue.builder().threads(workers).stickiness(1).build();
    double ratio =
        RankError.simulate(queue, workers, 400_000).mean() / RankError.multiQueueMean(2 * workers);
    assertEquals(1, ratio, 0.1);
  }

  @ParameterizedTest
  @EnumSource(names = {"SPRAYLIST", "MULTIQUEUE", "SNUG"})
  void theSimulationRepeatsExactly(QueueKind kind) throws InterruptedException {
    RankError first = RankError.simulate(kind.create(8), 8, 20_000);
    assertTrue(first.mean() > 0);
    assertEquals(first, RankError.simulate(kind.create(8), 8, 20_000));
  }

  @Test
  void anExactQueueHasNoError() throws InterruptedException {
    assertEquals(new RankError(0, 0, 0), RankError.simulate(BatchedHeap.create(), 8, 20_000));
    assertEquals(new RankError(0, 0, 0), RankError.measure(BatchedHeap.create(), 1, 20_000));
  }

  @Test
  void ranksCountTheSmallerKeysStillQueued() {
    assertEquals(new RankError(2, 3, 3), RankError.of(new int[] {0, 2, 5, 3}));
  }
}
