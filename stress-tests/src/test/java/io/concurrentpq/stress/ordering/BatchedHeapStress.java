package io.concurrentpq.stress.ordering;

import static org.openjdk.jcstress.annotations.Expect.ACCEPTABLE;

import io.concurrentpq.ConcurrentPQ;
import io.concurrentpq.bgpq.BatchedHeap;
import io.concurrentpq.bgpq.Insertion;
import org.openjdk.jcstress.annotations.Actor;
import org.openjdk.jcstress.annotations.Arbiter;
import org.openjdk.jcstress.annotations.JCStressTest;
import org.openjdk.jcstress.annotations.Outcome;
import org.openjdk.jcstress.annotations.State;
import org.openjdk.jcstress.infra.results.II_Result;
import org.openjdk.jcstress.infra.results.LL_Result;
import org.openjdk.jcstress.infra.results.ZZ_Result;

public final class BatchedHeapStress {

  private BatchedHeapStress() {}

  @JCStressTest
  @State
  @Outcome(
      id = {"-1, -1", "-1, 42", "42, 42"},
      expect = ACCEPTABLE)
  public static class PublishesValues {
    private final ConcurrentPQ<Publication> queue = BatchedHeap.builder().nodeCapacity(2).build();

    @Actor
    public void insert() {
      queue.insert(1, Publication.written());
    }

    @Actor
    public void look(II_Result result) {
      result.r1 = Publication.read(queue.peek());
      result.r2 = Publication.read(queue.deleteMin());
    }
  }

  /**
   * The root is empty and the buffer full, so the insert's target is the node that the delete
   * needs. Top-down, the batch is handed off; bottom-up, the delete waits for the climber.
   */
  @JCStressTest
  @State
  @Outcome(id = "60, (\\[40, 50, 60, 70, 80, 85, 90, 99\\]){2}", expect = ACCEPTABLE)
  public static class RefillsBesideAFlush {
    private final ConcurrentPQ<Long> down = Heaps.aboutToFlushAndRefill(Insertion.TOP_DOWN);
    private final ConcurrentPQ<Long> up = Heaps.aboutToFlushAndRefill(Insertion.BOTTOM_UP);

    @Actor
    public void insert() {
      down.insert(99, 99L);
      up.insert(99, 99L);
    }

    @Actor
    public void delete(LL_Result result) {
      // Nothing is smaller than 30, so the sum is 60 only if both are right.
      result.r1 = down.deleteMin().value() + up.deleteMin().value();
    }

    @Arbiter
    public void drain(LL_Result result) {
      result.r2 = Heaps.drain(down) + Heaps.drain(up);
    }
  }

  /** The emptiness test takes no lock, and must still not miss an insert that has returned. */
  @JCStressTest
  @State
  @Outcome(
      id = {"true, false", "false, true", "false, false"},
      expect = ACCEPTABLE)
  public static class AnInsertIsVisibleOnReturn {
    private final ConcurrentPQ<Long> first = BatchedHeap.builder().nodeCapacity(2).build();
    private final ConcurrentPQ<Long> second = BatchedHeap.builder().nodeCapacity(2).build();

    @Actor
    public void one(ZZ_Result result) {
      first.insert(1, 1L);
      result.r1 = second.isEmpty();
    }

    @Actor
    public void two(ZZ_Result result) {
      second.insert(1, 1L);
      result.r2 = first.isEmpty();
    }
  }
}
