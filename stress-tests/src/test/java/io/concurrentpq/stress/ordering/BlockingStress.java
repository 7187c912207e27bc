package io.concurrentpq.stress.ordering;

import static java.util.concurrent.TimeUnit.NANOSECONDS;
import static java.util.concurrent.TimeUnit.SECONDS;
import static org.openjdk.jcstress.annotations.Expect.ACCEPTABLE;

import io.concurrentpq.blocking.BlockingPQ;
import java.util.Comparator;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.Callable;
import org.openjdk.jcstress.annotations.Actor;
import org.openjdk.jcstress.annotations.JCStressTest;
import org.openjdk.jcstress.annotations.Outcome;
import org.openjdk.jcstress.annotations.State;
import org.openjdk.jcstress.infra.results.II_Result;

public final class BlockingStress {

  private BlockingStress() {}

  /**
   * With room for one, each side must wake the other. A lost wake-up lets a wait run out, which is
   * reported as -1 even if the element is there by then.
   */
  @JCStressTest
  @State
  @Outcome(id = "42, 42", expect = ACCEPTABLE)
  public static class EachSideWakesTheOther {
    private static final long PATIENCE = SECONDS.toNanos(10);

    private final BlockingQueue<Publication> queue =
        BlockingPQ.<Publication>comparing(Comparator.comparingInt(Publication::read))
            .capacity(1)
            .build();

    @Actor
    public void put(II_Result result) {
      result.r1 = twice(() -> queue.offer(Publication.written(), PATIENCE, NANOSECONDS) ? 42 : -1);
    }

    @Actor
    public void take(II_Result result) {
      result.r2 = twice(() -> Publication.read(queue.poll(PATIENCE, NANOSECONDS)));
    }

    private static int twice(Callable<Integer> wait) {
      long start = System.nanoTime();
      try {
        int least = Math.min(wait.call(), wait.call());
        return System.nanoTime() - start < PATIENCE ? least : -1;
      } catch (Exception e) {
        throw new AssertionError(e);
      }
    }
  }
}
