package io.concurrentpq.stress.ordering;

import static org.openjdk.jcstress.annotations.Expect.ACCEPTABLE;

import io.concurrentpq.ConcurrentPQ;
import io.concurrentpq.Handle;
import io.concurrentpq.MutablePQ;
import io.concurrentpq.champ.ChampHeap;
import io.concurrentpq.champ.HuntHeap;
import org.openjdk.jcstress.annotations.Actor;
import org.openjdk.jcstress.annotations.Arbiter;
import org.openjdk.jcstress.annotations.JCStressTest;
import org.openjdk.jcstress.annotations.Outcome;
import org.openjdk.jcstress.annotations.State;
import org.openjdk.jcstress.infra.results.II_Result;
import org.openjdk.jcstress.infra.results.LL_Result;

public final class SlotHeapStress {

  private SlotHeapStress() {}

  @JCStressTest
  @State
  @Outcome(
      id = {"42, 42", "42, -1", "-1, 42"},
      expect = ACCEPTABLE)
  public static class PublishValues {
    private final ConcurrentPQ<Publication> champ = ChampHeap.create();
    private final ConcurrentPQ<Publication> hunt = HuntHeap.create();

    @Actor
    public void one(II_Result result) {
      champ.insert(1, Publication.written());
      result.r1 = Publication.read(hunt.deleteMin());
    }

    @Actor
    public void two(II_Result result) {
      hunt.insert(1, Publication.written());
      result.r2 = Publication.read(champ.deleteMin());
    }
  }

  @JCStressTest
  @State
  @Outcome(
      id = {"10, \\[60, 20, 30, 40, 50\\]", "60, \\[10, 20, 30, 40, 50\\]"},
      expect = ACCEPTABLE)
  public static class AClimberMeetsASinker {
    private final MutablePQ<Long> queue = Heaps.filled(ChampHeap.create(), 10, 20, 30);
    private final Handle<Long> handle = queue.add(60, 60L);

    public AClimberMeetsASinker() {
      Heaps.filled(queue, 40, 50);
    }

    @Actor
    public void lower() {
      queue.decreaseKey(handle, 1);
    }

    @Actor
    public void delete(LL_Result result) {
      result.r1 = queue.deleteMin().value();
    }

    @Arbiter
    public void drain(LL_Result result) {
      result.r2 = Heaps.drain(queue);
    }
  }
}
