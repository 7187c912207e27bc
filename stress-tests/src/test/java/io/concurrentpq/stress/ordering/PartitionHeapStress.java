package io.concurrentpq.stress.ordering;

import static org.openjdk.jcstress.annotations.Expect.ACCEPTABLE;

import io.concurrentpq.Handle;
import io.concurrentpq.partition.PartitionHeap;
import org.openjdk.jcstress.annotations.Actor;
import org.openjdk.jcstress.annotations.JCStressTest;
import org.openjdk.jcstress.annotations.Outcome;
import org.openjdk.jcstress.annotations.State;
import org.openjdk.jcstress.infra.results.II_Result;
import org.openjdk.jcstress.infra.results.ZZ_Result;

public final class PartitionHeapStress {

  private PartitionHeapStress() {}

  /** The test for emptiness takes no lock, and must still not miss an insert that has returned. */
  @JCStressTest
  @State
  @Outcome(
      id = {"42, 42", "42, -1", "-1, 42"},
      expect = ACCEPTABLE)
  public static class PublishesValuesToBothEnds {
    private final PartitionHeap<Publication> first = PartitionHeap.create();
    private final PartitionHeap<Publication> second = PartitionHeap.create();

    @Actor
    public void one(II_Result result) {
      first.insert(1, Publication.written());
      result.r1 = Publication.read(second.deleteMin());
    }

    @Actor
    public void two(II_Result result) {
      second.insert(1, Publication.written());
      result.r2 = Publication.read(first.deleteMax());
    }
  }

  @JCStressTest
  @State
  @Outcome(
      id = {"true, false", "false, true"},
      expect = ACCEPTABLE)
  public static class ACancelOrATakeWins {
    private final PartitionHeap<String> heap = PartitionHeap.create();
    private final Handle<String> handle = heap.add(1, "only");

    @Actor
    public void cancel(ZZ_Result result) {
      result.r1 = heap.remove(handle);
    }

    @Actor
    public void take(ZZ_Result result) {
      result.r2 = heap.deleteMin() != null;
    }
  }
}
