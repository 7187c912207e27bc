package io.concurrentpq.stress.ordering;

import static org.openjdk.jcstress.annotations.Expect.ACCEPTABLE;

import io.concurrentpq.ConcurrentPQ;
import io.concurrentpq.internal.Backoff;
import io.concurrentpq.skiplist.LindenJonssonQueue;
import io.concurrentpq.skiplist.LotanShavitQueue;
import io.concurrentpq.worklist.BrokerQueue;
import java.util.Queue;
import org.openjdk.jcstress.annotations.Actor;
import org.openjdk.jcstress.annotations.JCStressTest;
import org.openjdk.jcstress.annotations.Outcome;
import org.openjdk.jcstress.annotations.State;
import org.openjdk.jcstress.infra.results.II_Result;

public final class LockFreeStress {

  private LockFreeStress() {}

  @JCStressTest
  @State
  @Outcome(
      id = {"42, 42", "42, -1", "-1, 42"},
      expect = ACCEPTABLE)
  public static class SkipListsPublishValues {
    private final ConcurrentPQ<Publication> exact = LindenJonssonQueue.create();
    private final ConcurrentPQ<Publication> quiescent = LotanShavitQueue.create();

    @Actor
    public void one(II_Result result) {
      exact.insert(1, Publication.written());
      result.r1 = Publication.read(quiescent.deleteMin());
    }

    @Actor
    public void two(II_Result result) {
      quiescent.insert(1, Publication.written());
      result.r2 = Publication.read(exact.deleteMin());
    }
  }

  /** Both threads use the ring's one slot, on different laps. */
  @JCStressTest
  @State
  @Outcome(id = "42, 42", expect = ACCEPTABLE)
  public static class TheBrokerPublishesAcrossALap {
    private final Queue<Publication> queue = new BrokerQueue<>(1);

    public TheBrokerPublishesAcrossALap() {
      queue.add(Publication.written());
    }

    @Actor
    public void one(II_Result result) {
      result.r1 = takeAndReplace();
    }

    @Actor
    public void two(II_Result result) {
      result.r2 = takeAndReplace();
    }

    private int takeAndReplace() {
      Publication taken = queue.poll();
      for (int attempt = 0; taken == null; taken = queue.poll()) {
        attempt = Backoff.pause(attempt);
      }
      queue.add(Publication.written());
      return Publication.read(taken);
    }
  }
}
