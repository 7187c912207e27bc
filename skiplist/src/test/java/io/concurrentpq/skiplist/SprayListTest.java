package io.concurrentpq.skiplist;

import static org.junit.jupiter.api.Assertions.assertTrue;

import io.concurrentpq.ConcurrentPQ;
import io.concurrentpq.Consistency;
import io.concurrentpq.contract.QueueContract;
import java.util.ArrayList;
import java.util.IntSummaryStatistics;
import java.util.List;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class SprayListTest extends QueueContract {

  @Override
  protected <V> ConcurrentPQ<V> create() {
    return SprayList.builder().threads(8).build();
  }

  @Override
  protected Consistency declared() {
    return Consistency.RELAXED;
  }

  @ParameterizedTest
  @ValueSource(ints = {2, 8, 64})
  void deletesSpreadOverAboutPLogPEntries(int threads) {
    ConcurrentPQ<String> queue = SprayList.builder().threads(threads).build();
    List<Long> queued = new ArrayList<>();
    IntSummaryStatistics ranks = new IntSummaryStatistics();
    for (long key = 0; key < 30_000; key++) {
      queue.insert(key, "value");
      queued.add(key);
      if (key >= 15_000) {
        int rank = queued.indexOf(queue.deleteMin().key());
        queued.remove(rank);
        ranks.accept(rank);
      }
    }
    // How far a spray would go if the towers were evenly spaced.
    double scale = 2 * threads * (1 + Math.log(threads) / Math.log(2));
    assertTrue(ranks.getAverage() > scale / 4 && ranks.getAverage() < 3 * scale, ranks.toString());
    assertTrue(ranks.getMax() < 15 * scale, ranks.toString());
  }
}
