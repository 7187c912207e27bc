package io.concurrentpq.stress.ordering;

import static org.openjdk.jcstress.annotations.Expect.ACCEPTABLE;

import io.concurrentpq.blocking.Permit;
import io.concurrentpq.fair.FairExecutor;
import io.concurrentpq.testing.ManualScheduler;
import java.util.concurrent.CompletableFuture;
import org.openjdk.jcstress.annotations.Actor;
import org.openjdk.jcstress.annotations.Arbiter;
import org.openjdk.jcstress.annotations.JCStressTest;
import org.openjdk.jcstress.annotations.Outcome;
import org.openjdk.jcstress.annotations.State;
import org.openjdk.jcstress.infra.results.II_Result;

public final class FairStress {
  private FairStress() {}

  /**
   * A grant races a cancellation and a new limit. A permit that arrives comes with what its
   * predecessor wrote, and no slot stays taken.
   */
  @JCStressTest
  @State
  @Outcome(id = "42, 0", expect = ACCEPTABLE, desc = "granted")
  @Outcome(id = "-1, 0", expect = ACCEPTABLE, desc = "cancelled")
  public static class AGrantRacesACancellation {
    private static final ManualScheduler UNUSED = new ManualScheduler();

    private final FairExecutor<Integer> executor =
        FairExecutor.<Integer>builder().concurrencyPerKey(1).time(UNUSED, () -> 0).build();
    private final Permit held = executor.request(0).acquireAsync().join();
    private final CompletableFuture<Permit> waiting = executor.request(0).acquireAsync();
    private int written;

    @Actor
    public void close() {
      written = 42;
      held.close();
    }

    @Actor
    public void cancel(II_Result result) {
      executor.setConcurrency(1);
      if (waiting.cancel(false)) {
        result.r1 = -1;
      } else {
        result.r1 = written;
        waiting.join().close();
      }
    }

    @Arbiter
    public void count(II_Result result) {
      result.r2 = executor.running() + executor.queued();
    }
  }
}
