package io.concurrentpq.stress.ordering;

import static org.openjdk.jcstress.annotations.Expect.ACCEPTABLE;

import io.concurrentpq.blocking.Permit;
import io.concurrentpq.blocking.PrioritySemaphore;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import org.openjdk.jcstress.annotations.Actor;
import org.openjdk.jcstress.annotations.Arbiter;
import org.openjdk.jcstress.annotations.JCStressTest;
import org.openjdk.jcstress.annotations.Outcome;
import org.openjdk.jcstress.annotations.State;
import org.openjdk.jcstress.infra.results.II_Result;

public final class SemaphoreStress {

  private SemaphoreStress() {}

  /**
   * A waiter that gets the permit sees what the last holder wrote. One that times out or is
   * interrupted leaves the permit in the semaphore. The second result is what is in use or queued.
   */
  @JCStressTest
  @State
  @Outcome(
      id = {"42, 0", "-1, 0"},
      expect = ACCEPTABLE)
  public static class AGrantRacesATimeoutAndAnInterrupt {
    private final PrioritySemaphore semaphore = PrioritySemaphore.create(1);
    private final Permit held = semaphore.tryAcquire(0);
    private volatile Thread waiter;
    private volatile boolean interruptsAreOver;
    private int guarded;

    @Actor
    public void acquire(II_Result result) {
      waiter = Thread.currentThread();
      try (Permit permit = semaphore.tryAcquire(0, Duration.ofNanos(200))) {
        result.r1 = permit == null ? -1 : guarded;
      } catch (InterruptedException e) {
        result.r1 = -1;
      }
      // The harness must not inherit the flag.
      while (!interruptsAreOver) {
        Thread.onSpinWait();
      }
      Thread.interrupted();
    }

    @Actor
    public void close() {
      Thread seen = waiter;
      if (seen != null && (System.identityHashCode(this) & 1) == 0) {
        seen.interrupt();
      }
      guarded = 42;
      held.close();
      interruptsAreOver = true;
    }

    @Arbiter
    public void count(II_Result result) {
      result.r2 = (int) semaphore.inUse() + semaphore.queued();
    }
  }

  /** The results are whether the future has a permit, and what is in use or queued. */
  @JCStressTest
  @State
  @Outcome(
      id = {"1, 1", "0, 0"},
      expect = ACCEPTABLE)
  public static class ANewLimitRacesACancellation {
    private final PrioritySemaphore semaphore = PrioritySemaphore.create(0);
    private final CompletableFuture<Permit> future = semaphore.acquireAsync(0);

    @Actor
    public void cancel(II_Result result) {
      result.r1 = future.cancel(false) ? 0 : 1;
    }

    @Actor
    public void raise() {
      semaphore.setLimit(1);
    }

    @Arbiter
    public void count(II_Result result) {
      result.r2 = (int) semaphore.inUse() + semaphore.queued();
    }
  }
}
