package io.concurrentpq.stress;

import io.concurrentpq.bgpq.BatchedHeap;
import io.concurrentpq.bgpq.Insertion;
import io.concurrentpq.bgpq.LongBatchedHeap;
import org.junit.jupiter.api.Test;

class BatchedHeapLincheckTest {

  public static final class TopDown extends Calls {
    public TopDown() {
      super(BatchedHeap.builder().nodeCapacity(2).insertion(Insertion.TOP_DOWN).build());
    }
  }

  public static final class BottomUp extends Calls {
    public BottomUp() {
      super(BatchedHeap.builder().nodeCapacity(2).insertion(Insertion.BOTTOM_UP).build());
    }
  }

  public static final class Longs extends Calls {
    public Longs() {
      super(new LongValues(LongBatchedHeap.builder().nodeCapacity(2).build()));
    }
  }

  @Test
  void topDown() {
    Scenarios.of(TopDown.class)
        .random(12, Scenarios::deep, Scenarios::batch)
        .random(4, Scenarios::withHandles, Scenarios::handle)
        .random(2, Scenarios::nearlyEmpty, Scenarios::single)
        .check();
  }

  @Test
  void bottomUp() {
    Scenarios.of(BottomUp.class)
        .random(12, Scenarios::deep, Scenarios::batch)
        .random(2, Scenarios::withHandles, Scenarios::handle)
        .check();
  }

  @Test
  void longValues() {
    Scenarios.of(Longs.class)
        .random(4, Scenarios::deep, Scenarios::batch)
        .random(2, Scenarios::nearlyEmpty, Scenarios::single)
        .check();
  }
}
